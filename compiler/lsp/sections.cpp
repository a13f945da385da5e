#include "compiler/lsp/sections.h"

#include "compiler/lsp/descriptions.h"
#include "compiler/syntax/prototype_reader.h"
#include "compiler/syntax/words.h"

namespace elapse::lsp {
namespace {

class BlockFinder {
 public:
  BlockFinder(const SourceFile& file, const Tokens& tokens, const Record& record)
      : file_(file), tokens_(tokens), record_(record) {}

  std::vector<Section> find(const Program& program) {
    for (const auto& module : program.modules) {
      for (const auto& symbol : module->symbols) {
        if (symbol->kind == SymbolKind::Definition && isHere(symbol->location)) addDefinition(*symbol);
      }
    }
    for (std::size_t at = 0; at < tokens_.size(); at = after(at)) {
      if (words_.spells(at, {"begin", "class"}) && words_.has(at + 2, TokenKind::Word))
        add(tokens_[at + 2].text, Role::Class, "", tokens_[at + 2].location,
            {tokens_[at].location, endFrom(at)});
    }
    for (const auto& [key, module] : record_.modules) {
      for (const auto& [title, extent] : module.preambles)
        add(title, Role::Subsystem, "", extent.first, extent);
    }
    for (const Record::WrittenRoutine& written : record_.routines) addRoutine(written);
    for (const Record::Stretch& use : record_.declarationUses) addUse(use);
    closeOpenBlocks();
    return std::move(blocks_);
  }

 private:
  static constexpr Position kOpen{kNone, 0};

  [[nodiscard]] bool isHere(Location location) const {
    return location.file == &file_ && location.via == nullptr;
  }

  [[nodiscard]] std::size_t indexOf(Location location) const {
    const auto spot = [](const Token& token) { return spotOf(token.location); };
    return static_cast<std::size_t>(std::ranges::lower_bound(tokens_, spotOf(location), {}, spot) -
                                    tokens_.begin());
  }

  // Steps over one token, or over a template or a definition.
  [[nodiscard]] std::size_t after(std::size_t at) const {
    if (const auto definition = definitionEnds_.find(at); definition != definitionEnds_.end())
      return definition->second + 1;
    if (!words_.is(at, "expand")) return at + 1;
    return syntax::findEndExpand(words_, at, words_.is(at + 1, "=")).value_or(at) + 1;
  }

  [[nodiscard]] Location endFrom(std::size_t at) const {
    for (; at < tokens_.size(); at = after(at)) {
      const bool isEnd = words_.is(at, "end") && (words_.startsLine(at) || words_.startsLine(at + 1));
      const Spot spot = spotOf(tokens_[at].location);
      if (isEnd && !record_.usedWords.contains(spot) && !record_.names.contains(spot))
        return tokens_[at].location;
    }
    return {};
  }

  void add(std::string name, Role role, std::string detail, Location title, Record::Stretch extent) {
    if (!isHere(extent.first) || name.empty()) return;
    const Range shown = rangeOf(title);
    const Position end = extent.last.file != nullptr ? std::max(rangeOf(extent.last).end, shown.end) : kOpen;
    blocks_.push_back({std::move(name), role, std::move(detail), shown, {rangeOf(extent.first).start, end}});
  }

  void addDefinition(const Symbol& definition) {
    const std::size_t first = indexOf(definition.location);
    if (first == 0 || first >= tokens_.size()) return;
    const Location end = endFrom(syntax::findPrototypeEnd(words_, first - 1).value_or(first));
    if (end.file != nullptr) definitionEnds_[first] = indexOf(end);
    const Meaning meaning = describeSymbol(definition, nullptr);
    add(meaning.name, meaning.role, meaning.summary, definition.location, {tokens_[first - 1].location, end});
  }

  void addRoutine(const Record::WrittenRoutine& written) {
    if (!isHere(written.extent.first)) return;
    const Meaning meaning =
        written.routine != nullptr ? describeSymbol(*written.routine, nullptr) : Meaning{"", Role::Routine};
    add(written.title, meaning.role, meaning.summary, written.name, written.extent);
  }

  void addUse(const Record::Stretch& use) {
    if (!isHere(use.first) || use.last.line == use.first.line) return;
    const std::size_t first = indexOf(use.first);
    if (first >= tokens_.size()) return;
    std::size_t last = first;
    while (!words_.startsLine(last + 1)) ++last;
    Location line = use.first;
    line.length = static_cast<std::uint16_t>(tokens_[last].location.column + tokens_[last].location.length -
                                             line.column);
    add(std::string(textAt(line)), Role::Keyword, "", use.first, use);
  }

  void closeOpenBlocks() {
    sortSections(blocks_);
    Position next = endOf(file_);
    for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) {
      if (block->whole.end == kOpen) block->whole.end = std::max(next, block->title.end);
      next = block->whole.start;
    }
  }

  const SourceFile& file_;
  const Tokens& tokens_;
  const syntax::Words words_{tokens_};
  const Record& record_;
  std::map<std::size_t, std::size_t> definitionEnds_;
  std::vector<Section> blocks_;
};

}  // namespace

std::vector<Section> findBlocks(const SourceFile& file, const Tokens& tokens, const Record& record,
                                const Program& program) {
  return BlockFinder(file, tokens, record).find(program);
}

void sortSections(std::vector<Section>& sections) {
  std::ranges::sort(sections, [](const Section& left, const Section& right) {
    return std::tie(left.whole.start, right.whole.end) < std::tie(right.whole.start, left.whole.end);
  });
}

}  // namespace elapse::lsp
