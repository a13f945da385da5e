// The statements of input and output.
#include "runtime/text/utf8.h"

// Last, as it includes ANTLR.
#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

constexpr std::size_t kHalfOfDoubleLine = 80;
constexpr int kMostRepeats = 1'000'000;
constexpr std::size_t kMostFormatsInGroups = 1'000;
constexpr const char* kBufferUnit = "99";

class TransferBuilder : public TreeReader {
 public:
  using TreeReader::TreeReader;

  ast::Transfer build(Grammar::ReadContext* tree) {
    ast::Transfer node = layout(tree->layout());
    node.reads = true;
    node.items = exprs(tree->places());
    node.unit = unit(tree->usingUnit());
    return node;
  }

  ast::Transfer build(Grammar::WriteContext* tree) {
    ast::Transfer node = layout(tree->layout());
    node.items = exprs(tree->values());
    node.unit = unit(tree->usingUnit());
    return node;
  }

  ast::Print build(Grammar::PrintContext* tree) {
    ast::Print node{exprs(tree->values()), {}};
    const std::vector<antlr4::Token*>& lines = tree->pictures;
    const std::size_t stride = tree->paired != nullptr ? 2 : 1;
    for (std::size_t i = 0; i < lines.size(); i += stride) {
      if (i > 0) node.picture += '\n';
      node.picture += stride == 2 && i + 1 < lines.size()
                          ? paired(tokenOf(lines[i]).text, tokenOf(lines[i + 1]).text)
                          : tokenOf(lines[i]).text;
    }
    return node;
  }

  ast::List build(Grammar::ListContext* tree) {
    ast::List node{{}, unit(tree->usingUnit())};
    for (Grammar::ListItemContext* item : tree->listItem()) {
      if (item->place() == nullptr) {
        node.items.push_back({expr(item->expression()), false, false, {}, {}});
      } else {
        node.items.push_back({expr(item->place()), true, item->each != nullptr, expr(item->expression()),
                              expr(item->thing())});
      }
    }
    return node;
  }

  ast::Skip build(Grammar::SkipContext* tree) {
    return {skipped(tree->skipped()), expr(tree->expression()), unit(tree->usingUnit())};
  }
  ast::Skip build(Grammar::StartNewContext* tree) {
    return {skipped(tree->skipped()), {}, unit(tree->usingUnit())};
  }

  ast::UnitAction build(Grammar::OpenContext* tree) {
    ast::UnitAction node = action(ast::UnitAction::Kind::Open, tree->device(), tree->direction);
    for (Grammar::OpenOptionContext* option : tree->openOption()) {
      const std::string_view kind = word(option->kind);
      node.binary = node.binary || kind == "binary";
      node.noError = node.noError || kind == "noerror";
      node.append = node.append || kind == "append";
      if (option->expression() != nullptr)
        (kind == "name" ? node.fileName : node.recordSize) = expr(option->expression());
    }
    return node;
  }

  ast::UnitAction build(Grammar::UseContext* tree) {
    return action(ast::UnitAction::Kind::Use, tree->device(), tree->direction);
  }

  ast::UnitAction build(Grammar::UnitActionContext* tree) {
    using enum ast::UnitAction::Kind;
    return action(firstWord(tree) == "close"    ? Close
                  : firstWord(tree) == "rewind" ? Rewind
                                                : Trace,
                  tree->device(), nullptr);
  }

 private:
  static std::string paired(const std::string& left, const std::string& right) {
    std::string line = left.substr(0, rt::offsetAfter(left, kHalfOfDoubleLine));
    if (!right.empty()) line += std::string(kHalfOfDoubleLine - rt::countCharacters(line), ' ') + right;
    return line;
  }

  ast::Expr device(Grammar::DeviceContext* tree) {
    if (tree == nullptr) return {};
    return tree->expression() != nullptr ? expr(tree->expression())
                                         : ast::Expr{ast::ExprKind::Integer, location(tree), kBufferUnit};
  }

  ast::Expr unit(Grammar::UsingUnitContext* tree) {
    return device(tree != nullptr ? tree->device() : nullptr);
  }

  ast::UnitAction action(ast::UnitAction::Kind kind, Grammar::DeviceContext* unit, antlr4::Token* direction) {
    ast::UnitAction node;
    node.kind = kind;
    node.unit = device(unit);
    node.forOutput = word(direction) == "output";
    return node;
  }

  // Lines are those of output and records those of input, unless the statement says which it means.
  ast::Skip::What skipped(Grammar::SkippedContext* tree) {
    using enum ast::Skip::What;
    if (tree == nullptr) return Page;
    if (word(tree->kind).starts_with("field")) return Fields;
    if (tree->direction != nullptr) return word(tree->direction) == "output" ? Lines : Records;
    return word(tree->kind).starts_with("line") ? Lines : Records;
  }

  ast::Transfer layout(Grammar::LayoutContext* tree) {
    ast::Transfer node;
    if (tree == nullptr) return node;
    node.isBinary = tree->binary != nullptr;
    node.isFormatted = !node.isBinary;
    node.perLine = expr(tree->expression());
    for (Grammar::FormatContext* item : tree->format()) addFormat(node.formats, item);
    return node;
  }

  // A group is written out, so its count is held to what the statement has room for.
  void addGroup(std::vector<ast::Format>& formats, Grammar::FormatContext* tree) {
    std::vector<ast::Format> group;
    for (Grammar::FormatContext* item : tree->format()) addFormat(group, item);
    const std::size_t room = kMostFormatsInGroups - std::min(kMostFormatsInGroups, formats.size());
    const int most = std::max(1, static_cast<int>(room / group.size()));
    for (int left = count(tree->repeat, 1, most, "the repeat count of this group"); left > 0; --left)
      formats.insert(formats.end(), group.begin(), group.end());
  }

  void addFormat(std::vector<ast::Format>& formats, Grammar::FormatContext* tree) {
    if (tree->kind == nullptr) return addGroup(formats, tree);
    using enum ast::Format::Kind;
    constexpr std::pair<std::string_view, ast::Format::Kind> kKinds[] = {
        {"i", Integer}, {"d", Decimal}, {"e", Scientific}, {"t", Text}, {"a", Alpha}, {"c", Hexadecimal},
        {"b", Column},  {"s", Skip},    {"/", Line},       {"*", Page}, {"+", Flush}, {"", Literal}};
    ast::Format format;
    for (const auto& [spelling, kind] : kKinds) {
      if (spelling == word(tree->kind)) format.kind = kind;
    }
    format.location = location(tree);
    format.width = format.kind == Literal  ? literal(tree->kind)
                   : tree->star != nullptr ? star(tree->star)
                                           : expr(tree->width);
    format.places = expr(tree->decimals);
    if (tree->repeat != nullptr) format.repeat = count(tree->repeat, 1, kMostRepeats, "a repeat count");
    format.repeat += static_cast<std::int64_t>(tree->more.size());
    formats.push_back(std::move(format));
  }
};

}  // namespace

void buildTransfer(const PhraseText& text, antlr4::ParserRuleContext* tree, ast::Stmt& into) {
  TransferBuilder builder(text);
  const bool isBuilt =
      buildOneOf<Grammar::ReadContext, Grammar::WriteContext, Grammar::PrintContext, Grammar::ListContext,
                 Grammar::SkipContext, Grammar::StartNewContext, Grammar::OpenContext, Grammar::UseContext,
                 Grammar::UnitActionContext>(builder, tree, into.node);
  if (!isBuilt) throw std::logic_error("a statement of the grammar has no builder");
}

}  // namespace elapse::syntax
