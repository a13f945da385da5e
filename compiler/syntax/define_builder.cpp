// Modes, and the declarations that preambles and routines share.
#include "compiler/syntax/tree_reader.h"

namespace elapse::syntax {
namespace {

constexpr int kMostDimensions = 32;
constexpr int kMostArguments = 255;

ast::ModeWord modeWordOf(std::string_view word) {
  using enum ast::ModeWord;
  constexpr std::pair<std::string_view, ast::ModeWord> kWords[] = {
      {"integer", Integer}, {"integer2", Integer2},    {"integer4", Integer4}, {"real", Real},
      {"double", Double},   {"alpha", Alpha},          {"text", Text},         {"boolean", Boolean},
      {"pointer", Pointer}, {"subprogram", Subprogram}};
  for (const auto& [spelling, mode] : kWords) {
    if (spelling == word) return mode;
  }
  return Reference;
}

ast::Lifetime lifetimeOf(std::string_view word) {
  return word == "saved" ? ast::Lifetime::Saved : ast::Lifetime::Recursive;
}

}  // namespace

int TreeReader::count(antlr4::Token* token, int least, int most, std::string_view what) {
  const std::optional<std::size_t> value = numberUpTo(tokenOf(token).text, static_cast<std::size_t>(most));
  if (value && static_cast<int>(*value) >= least) return static_cast<int>(*value);
  diagnostics().error(location(token), "count-out-of-range", "{} must be from {} to {}", what, least, most);
  return least;
}

void TreeReader::conflict(Location where, std::string_view property) {
  diagnostics()
      .error(where, "conflicting-properties", "this `define` has already said {}", property)
      .hint("keep only one; names that differ need a `define` each");
}

void TreeReader::addMode(ast::Mode& mode, Grammar::ModeNameContext* tree) {
  if (tree == nullptr) return;
  if (mode.word != ast::ModeWord::Unstated) return conflict(location(tree), "what the mode is");
  mode.word = modeWordOf(word(tree->kind));
  mode.referent = path(tree->path());
  mode.location = location(tree);
}

void TreeReader::addRank(ast::Mode& mode, Grammar::DimensionsContext* tree) {
  if (tree == nullptr) return;
  if (mode.rank >= 0) return conflict(location(tree), "how many dimensions there are");
  mode.rank = count(tree->start, 0, kMostDimensions, "the number of dimensions");
}

ast::Mode TreeReader::mode(Grammar::FullModeContext* tree) {
  ast::Mode result;
  if (tree == nullptr) return result;
  addMode(result, tree->modeName());
  addRank(result, tree->dimensions());
  result.location = location(tree);
  return result;
}

std::vector<ast::Mode> TreeReader::argumentModes(Grammar::ArgumentModesContext* tree) {
  std::vector<ast::Mode> modes;
  for (Grammar::ArgumentModeContext* item : tree->argumentMode()) {
    ast::Mode one = mode(item->fullMode());
    if (item->fullMode() == nullptr) one.location = location(item);
    const bool isNumber = item->count->getType() == Grammar::INTEGER;
    modes.insert(modes.end(),
                 static_cast<std::size_t>(
                     isNumber ? count(item->count, 0, kMostArguments, "the number of arguments") : 1),
                 one);
  }
  return modes;
}

ast::Signature TreeReader::signature(Grammar::SignatureContext* tree) {
  ast::Signature result;
  if (tree != nullptr && tree->given != nullptr) result.given = argumentModes(tree->given);
  if (tree != nullptr && tree->yielded != nullptr) result.yielding = argumentModes(tree->yielded);
  return result;
}

void TreeReader::addProperty(ast::DefineVariables& node, Grammar::PropertyContext* tree) {
  const std::string_view kind = word(tree->kind);
  if (Grammar::ModeNameContext* mode = tree->modeName();
      mode != nullptr && word(mode->kind) == "subprogram") {
    node.isSubprogram = true;
  } else if (kind.empty()) {
    addMode(node.mode, mode);
    addRank(node.mode, tree->dimensions());
  } else if (kind == "stream") {
    node.stream = expr(tree->operand());
  } else if (kind == "dummy") {
    node.isDummy = true;
  } else if (kind != "control") {
    if (node.lifetime != ast::Lifetime::Unstated)
      conflict(location(tree), "whether it is saved or recursive");
    node.lifetime = lifetimeOf(kind);
  }
}

ast::DefineVariables TreeReader::build(Grammar::DefineVariablesContext* tree) {
  ast::DefineVariables node;
  node.names = names(tree->names());
  node.mode.location = node.names.front().location;
  for (Grammar::PropertyContext* property : tree->property()) addProperty(node, property);
  if (tree->signature() != nullptr && !node.isSubprogram) {
    diagnostics()
        .error(location(tree->signature()), "variable-with-arguments",
               "only a subprogram variable has arguments")
        .hint("write `subprogram variable`, or `function` for a routine that gives a value");
  }
  node.signature = signature(tree->signature());
  for (Grammar::SideContext* side : tree->side())
    (word(side->kind) == "left" ? node.monitoredOnLeft : node.monitoredOnRight) = true;
  node.isParameter = tree->parameter != nullptr;
  node.defaultValue = expr(tree->value());
  return node;
}

ast::DefineConstants TreeReader::build(Grammar::DefineConstantsContext* tree) {
  ast::DefineConstants node;
  for (Grammar::ConstantContext* item : tree->constant())
    node.items.push_back({name(item->name()), expr(item->expression())});
  return node;
}

ast::Normally TreeReader::build(Grammar::NormallyContext* tree) {
  ast::Normally node;
  for (Grammar::SettingContext* setting : tree->setting()) {
    const std::string_view kind = word(setting->kind);
    if (kind == "mode") {
      node.mode.word = setting->choice != nullptr ? ast::ModeWord::Undefined : ast::ModeWord::Unstated;
      addMode(node.mode, setting->modeName());
    } else if (kind == "type") {
      node.lifetime = lifetimeOf(word(setting->choice));
    } else if (kind == "generator") {
      node.generatorIsModern = word(setting->choice) == "modern";
    } else {
      node.mode.rank = count(setting->choice, 0, kMostDimensions, "the number of dimensions");
    }
  }
  return node;
}

ast::Statistic TreeReader::statistic(Grammar::StatisticContext* tree) {
  using enum ast::Statistic;
  const std::string_view kind = firstWord(tree);
  if (isAmong(kind, {"number", "num"})) return Number;
  if (isAmong(kind, {"mean", "average", "avg"})) return Mean;
  if (isAmong(kind, {"sum.of.squares", "ssq"})) return SumOfSquares;
  if (isAmong(kind, {"mean.square", "msq"})) return MeanSquare;
  if (isAmong(kind, {"variance", "var"})) return Variance;
  if (isAmong(kind, {"std.dev", "std"})) return StdDev;
  if (isAmong(kind, {"maximum", "max"})) return Maximum;
  if (isAmong(kind, {"minimum", "min"})) return Minimum;
  return Sum;
}

}  // namespace elapse::syntax
