#include "compiler/lsp/words.h"

#include "compiler/lsp/sections.h"
#include "compiler/source/spelling.h"
#include "compiler/syntax/characters.h"
#include "compiler/syntax/prototype_reader.h"
#include "compiler/syntax/recognizer.h"
#include "compiler/syntax/words.h"
#include "runtime/text/utf8.h"

namespace elapse::lsp {
namespace {

class WordReader {
 public:
  WordReader(const SourceFile& file, const Tokens& tokens, const Record& record, Glossary& glossary,
             AnalysedFile& into)
      : file_(file),
        tokens_(tokens),
        record_(record),
        glossary_(glossary),
        into_(into),
        number_(glossary.numberOf(file)),
        vocabulary_(glossary.vocabularyOf(file)) {}

  void read() {
    learnLocals();
    learnLabels();
    learnSubstitutions();
    learnPrototypes();
    for (const auto& [key, module] : record_.modules) {
      for (const Import& import : module.imports) imports_.insert(spotOf(import.subsystem.location));
    }
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      const Location location = tokens_[at].location;
      // The lexer puts the tokens that it makes up where another is.
      if (std::pair<std::uint32_t, std::size_t>(location.line, location.column) < next_) continue;
      addCommentsUpTo(location.line, location.column);
      next_.second += location.length;
      if (std::optional<Word> word = wordAt(at); word && location.length > 0) {
        word->range = rangeOf(location);
        into_.words.push_back(*word);
      }
    }
    addCommentsUpTo(file_.lineCount() + 1, 1);
    addDeclarations();
    if (number_ != 0) return;
    for (const auto& [spelling, meanings] : vocabulary_) {
      for (const std::uint32_t meaning : meanings) glossary_[meaning].isVisible = true;
    }
  }

 private:
  void learnLocals() {
    std::set<std::uint32_t> seen;
    for (const auto& [spot, symbol] : record_.names) {
      const std::uint32_t meaning = std::get<0>(spot) == &file_ ? glossary_.meaningOf(*symbol) : kNone;
      if (meaning == kNone || glossary_[meaning].declaration.file != number_ || !seen.insert(meaning).second)
        continue;
      Meaning& local = glossary_[meaning];
      const Section* block = blockAround(local.declaration.range.start);
      if (!local.qualifier.empty() || block == nullptr) continue;
      local.scope = block->whole;
      // One that could get no mode is a mistake, and not worth offering.
      const auto* variable = symbol->as<Variable>();
      if (variable != nullptr && variable->type.isError()) continue;
      std::vector<std::uint32_t>& meanings = vocabulary_[foldCase(local.name)];
      meanings.insert(meanings.begin(), meaning);
    }
  }

  [[nodiscard]] const Section* blockAround(Position position) const {
    const auto start = [](const Section& block) { return block.whole.start; };
    auto block = std::ranges::upper_bound(into_.sections, position, {}, start);
    while (block != into_.sections.begin()) {
      if ((--block)->whole.contains(position)) return &*block;
    }
    return nullptr;
  }

  void learnLabels() {
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      const Token& token = tokens_[at];
      if (token.kind != TokenKind::Quoted || !token.startsLine || words_.expectsOperand(at) ||
          record_.names.contains(spotOf(token.location)))
        continue;
      const Section* block = blockAround(rangeOf(token.location).start);
      if (block == nullptr) continue;
      const std::uint32_t label =
          glossary_.add({token.text, Role::Label, '\'' + token.text + '\'', "Label"}, token.location);
      glossary_[label].scope = block->whole;
      vocabulary_[foldCase(token.text)].push_back(label);
    }
  }

  std::uint32_t labelAt(std::size_t at) {
    return lookUp(foldCase(tokens_[at].text),
                  [position = rangeOf(tokens_[at].location).start](const Meaning& one) {
                    return one.role == Role::Label && one.scope.contains(position);
                  });
  }

  void learnSubstitutions() {
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      const auto directive = syntax::directiveAt(tokens_, at);
      if (!directive || directive->kind != syntax::Directive::Kind::Define) continue;
      const Token& word = tokens_[directive->word];
      const Tokens replacement(tokens_.data() + directive->replacement, tokens_.data() + directive->end);
      vocabulary_[foldCase(word.text)].push_back(
          glossary_.substitution(word.text, replacement, word.location));
    }
  }

  void learnPrototypes() {
    for (std::size_t at = 1; at < tokens_.size(); ++at) {
      if (!words_.isAny(at - 1, {"statement", "macro", "declaration"})) continue;
      const Span first{number_, rangeOf(tokens_[at].location)};
      const std::uint32_t meaning = lookUp(foldCase(tokens_[at].text), [&](const Meaning& candidate) {
        return isDefinition(candidate.role) && candidate.declaration == first;
      });
      const std::size_t end = meaning != kNone ? syntax::findPrototypeEnd(words_, at - 1).value_or(at) : at;
      for (std::size_t word = at; word < end; ++word)
        prototypeWords_[word] = {{}, Role::Keyword, meaning, word == at};
    }
  }

  template <class Test>
  std::uint32_t lookUp(const std::string& folded, Test fits) {
    const auto entry = vocabulary_.find(folded);
    if (entry == vocabulary_.end()) return kNone;
    const auto found =
        std::ranges::find_if(entry->second, [&](std::uint32_t one) { return fits(glossary_[one]); });
    return found != entry->second.end() ? *found : kNone;
  }

  Word named(std::uint32_t meaning) { return {{}, glossary_[meaning].role, meaning}; }

  std::optional<Word> wordAt(std::size_t at) {
    const Token& token = tokens_[at];
    if (token.startsLine) guessedUse_ = kNone;
    if (const auto known = record_.names.find(spotOf(token.location)); known != record_.names.end())
      return named(glossary_.meaningOf(*known->second));
    switch (token.kind) {
      case TokenKind::Word: return unresolvedWord(at, foldCase(token.text));
      case TokenKind::Integer:
      case TokenKind::Real: return Word{{}, Role::Number};
      case TokenKind::Text:
      case TokenKind::Picture: return Word{{}, Role::Text};
      case TokenKind::Quoted: return Word{{}, Role::Label, labelAt(at)};
      default: return std::nullopt;
    }
  }

  std::optional<Word> unresolvedWord(std::size_t at, const std::string& folded) {
    const Spot spot = spotOf(tokens_[at].location);
    if (const auto used = record_.usedWords.find(spot); used != record_.usedWords.end())
      return Word{{}, Role::Keyword, glossary_.meaningOf(*used->second.definition), used->second.isFirst};
    if ((words_.is(at - 1, "go") || words_.spells(at - 2, {"go", "to"})) && labelAt(at) != kNone)
      return named(labelAt(at));
    if (imports_.contains(spot) || words_.isAny(at + 1, {"subsystem", ":"})) {
      const std::uint32_t subsystem = words_.is(at - 1, "#") ? kNone : glossary_.subsystem(folded);
      if (subsystem != kNone) return named(subsystem);
    }
    const std::uint32_t substitution =
        lookUp(folded, [](const Meaning& one) { return one.role == Role::Substitution; });
    if (substitution != kNone) return named(substitution);
    const bool isSlot = words_.is(at - 1, "#");
    const bool isSlotKind = words_.is(at - 1, ":") && words_.is(at - 3, "#");
    if (const auto own = prototypeWords_.find(at); own != prototypeWords_.end() && !isSlot && !isSlotKind)
      return own->second;
    const Position position = rangeOf(tokens_[at].location).start;
    const std::uint32_t name = lookUp(folded, [position](const Meaning& one) {
      return !isDefinition(one.role) && one.scope.contains(position);
    });
    if (name != kNone && (isSlot || record_.operands.contains(spot) || isBesideOperator(at)))
      return named(name);
    if (std::optional<Word> word = isSlot ? std::nullopt : guessUse(at, folded)) return word;
    if (isKeyword(folded) || (isSlotKind && name == kNone)) return Word{};
    return name != kNone ? std::optional(named(name)) : std::nullopt;
  }

  [[nodiscard]] bool isBesideOperator(std::size_t at) const {
    const auto isOperator = [this](std::size_t index) {
      return words_.isAny(index, {"=", "<>", "<", "<=", ">", ">=", "+", "*", "**"});
    };
    return (!words_.startsLine(at) && isOperator(at - 1)) ||
           (!words_.startsLine(at + 1) && isOperator(at + 1));
  }

  // A use that is unfinished, or that stands in the slot of one that was not expanded.
  std::optional<Word> guessUse(std::size_t at, const std::string& folded) {
    if (guessedUse_ != kNone && std::ranges::count(glossary_[guessedUse_].words, folded) > 0)
      return Word{{}, Role::Keyword, guessedUse_, false};
    if (isKeyword(folded) || words_.is(at + 1, "=")) return std::nullopt;
    const bool startsPhrase = words_.startsLine(at) || words_.is(at - 1, "expand");
    std::ptrdiff_t bestScore = 0;
    std::uint32_t best = kNone;
    const auto entry = vocabulary_.find(folded);
    if (entry == vocabulary_.end()) return std::nullopt;
    for (const std::uint32_t meaning : entry->second) {
      const Meaning& candidate = glossary_[meaning];
      if (!isDefinition(candidate.role) && !startsPhrase) return std::nullopt;
      std::ptrdiff_t score = isDefinition(candidate.role) ? 1 : 0;
      for (std::size_t next = at + 1; !words_.startsLine(next); ++next)
        score += std::ranges::count(candidate.words, foldCase(tokens_[next].text));
      if (score > bestScore) std::tie(bestScore, best) = std::pair(score, meaning);
    }
    if (best == kNone) return std::nullopt;
    guessedUse_ = best;
    return Word{{}, Role::Keyword, best};
  }

  // Between two tokens, all but blanks and stray periods is comment.
  void addCommentsUpTo(std::uint32_t line, std::size_t column) {
    for (; next_.first <= line; next_ = {next_.first + 1, 1}) {
      const std::string_view text = file_.line(next_.first);
      const std::size_t end = next_.first == line ? rt::offsetAfter(text, column - 1) : text.size();
      for (std::size_t offset = rt::offsetAfter(text, next_.second - 1); offset < end;) {
        const std::size_t start = offset;
        if (!syntax::isApostrophe(rt::nextCharacter(text, offset))) continue;
        const std::uint32_t row = next_.first - 1;
        into_.words.push_back(
            {{{row, countUnits(text.substr(0, start))}, {row, countUnits(text.substr(0, end))}},
             Role::Comment});
        break;
      }
    }
    next_ = {line, column};
  }

  void addDeclarations() {
    std::set<Range> titles;
    for (const Section& block : into_.sections) titles.insert(block.title);
    for (const Word& word : into_.words) {
      if (word.meaning == kNone || word.role == Role::Keyword || word.role == Role::Subsystem) continue;
      const Meaning& meaning = glossary_[word.meaning];
      const bool isLocal = meaning.qualifier.empty() && meaning.role != Role::Substitution;
      if (!isLocal && meaning.declaration == Span{number_, word.range} && titles.insert(word.range).second)
        into_.sections.push_back({meaning.name, meaning.role, meaning.summary, word.range, word.range});
    }
    sortSections(into_.sections);
  }

  const SourceFile& file_;
  const Tokens& tokens_;
  const syntax::Words words_{tokens_};
  const Record& record_;
  Glossary& glossary_;
  AnalysedFile& into_;
  std::uint32_t number_;
  Vocabulary vocabulary_;
  std::set<Spot> imports_;
  std::map<std::size_t, Word> prototypeWords_;
  std::pair<std::uint32_t, std::size_t> next_{1, 1};  // The line and column that follow the last token.
  std::uint32_t guessedUse_ = kNone;                  // On this line.
};

}  // namespace

bool isKeyword(const std::string& folded) {
  // The grammar never sees these.
  return syntax::isAmong(
             folded, {"preamble", "public", "private", "implementation", "importing", "subsystem",
                      "subsystems", "statement", "macro", "declaration", "definition", "endexpand", "mean",
                      "substitute", "substitution", "suppress", "found", "none"}) ||
         syntax::terminalOf(Token{TokenKind::Word, false, folded, {}}, folded) != syntax::nameTerminal();
}

void readWords(const SourceFile& file, const Tokens& tokens, const Record& record, Glossary& glossary,
               AnalysedFile& into) {
  WordReader(file, tokens, record, glossary, into).read();
}

}  // namespace elapse::lsp
