#include "compiler/syntax/statement_reader.h"

#include "compiler/source/spelling.h"
#include "compiler/syntax/nesting.h"
#include "compiler/syntax/use.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

class StatementReader {
 public:
  explicit StatementReader(Input& input) : input_(input), tokens_(input.tokens) {}

  Body read(bool isRoutine) {
    const std::size_t errorsBefore = input_.diagnostics.errorCount();
    Body body;
    for (input_.applyDirectives(true); !tokens_.isEnd(input_.next); input_.applyDirectives(true)) {
      const Position at = input_.next;
      if (input_.scanner.startsExpand(at)) {
        addExpand();
        continue;
      }
      const Reading reading = input_.scanner.read(Context::Statement, at);
      if (isRoutine && !reading && startsUnit(at)) break;
      if (isRoutine && endsRoutine(reading)) {
        body.end = tokens_.location(input_.next++);
        break;
      }
      reading ? add(reading) : addBroken(reading);
    }

    body.endInPicture = endInPicture_;
    body.statements = nest(std::move(phrases_), input_.diagnostics);
    body.hasErrors = hasBroken_ || input_.diagnostics.errorCount() > errorsBefore;
    return body;
  }

 private:
  bool startsUnit(Position at) {
    if (!tokens_[at].startsLine) return false;
    // A definition that is indented was put inside the routine on purpose.
    if (input_.scanner.startsDefinition(at)) return tokens_[at].indent <= 1;
    const Walk heading = input_.scanner.walk(Rule::Heading, at);
    return !heading.ends.empty() && !input_.scanner.isAssignment(at) &&
           input_.scanner.parsesAt(Context::Unit, at);
  }

  bool endsRoutine(const Reading& reading) {
    const Position at = reading.begin;
    if (!tokens_.is(at, "end") || reading.walk.rule == Rule::Assignment || !reading.fits.empty())
      return false;
    if (isMisspeltCloser(at)) return false;
    // The last `end` before another routine is this one's, even if a `begin report` is still open.
    return openSections_ == 0 || tokens_.isEnd(at + 1) || startsUnit(at + 1);
  }

  // `end if`, and its like from other languages.
  bool isMisspeltCloser(Position at) {
    return !tokens_[at + 1].startsLine && tokens_[at + 2].startsLine &&
           isAmong(tokens_[at + 1].word, {"if", "select", "loop", "do", "for", "while", "fork", "protect"});
  }

  Phrase& start(Position at) {
    Phrase& phrase = phrases_.emplace_back();
    phrase.word = tokens_[at].token->text;
    phrase.indent = tokens_[at].indent;
    phrase.startsLine = tokens_[at].startsLine;
    phrase.statement.location = tokens_.location(at);
    return phrase;
  }

  void mark(Phrase& phrase, Marker marker) {
    phrase.marker = marker;
    if (marker == Marker::Section) ++openSections_;
    if (marker == Marker::End && openSections_ > 0) --openSections_;
  }

  void add(const Reading& reading) {
    if (tokens_.is(reading.begin, "end") && isMisspeltCloser(reading.begin)) return addMisspeltCloser();
    input_.take(reading);
    if (!reading.isBuiltIn) {
      start(reading.begin).statement = {tokens_.span(reading.begin, reading.end), makeUse(tokens_, reading)};
      return;
    }
    std::optional<ast::Stmt> statement =
        input_.dialect.phraseParser.statement(input_.textOf(reading.walk, reading.end));
    if (!statement) return;
    if (const auto* define = std::get_if<ast::DefineVariables>(&statement->node))
      input_.dialect.noteVariables(*define);
    if (const auto* define = std::get_if<ast::DefineConstants>(&statement->node))
      input_.dialect.noteConstants(*define);
    if (std::holds_alternative<ast::Print>(statement->node)) notePictures(reading);
    Phrase& phrase = start(reading.begin);
    phrase.statement = std::move(*statement);
    if (reading.walk.rule != Rule::Assignment) return mark(phrase, input_.scanner.markerAt(reading.begin));
    for (Position at = reading.begin; at < reading.end && !phrase.statement.isExpanded; ++at)
      phrase.statement.isExpanded = tokens_.location(at).via != nullptr;
  }

  void notePictures(const Reading& print) {
    for (Position at = print.end - 1; tokens_.has(at, TokenKind::Picture); --at) {
      const std::string line = foldCase(tokens_[at].token->text);
      if (line.ends_with("end") && line.find_first_not_of(" \t") == line.size() - 3)
        endInPicture_ = tokens_.location(at);
    }
  }

  void addMisspeltCloser() {
    const Position at = input_.next;
    const std::string& block = tokens_[at + 1].word;
    const std::string closer = block == "if"                                   ? "always"
                               : isAmong(block, {"select", "fork", "protect"}) ? "end" + block
                                                                               : "loop";
    input_.diagnostics
        .error(tokens_.span(at, at + 2), "wrong-closer", "a block is not closed by `end {}`", block)
        .hint(fmt::format("write `{}`", closer));
    Phrase& phrase = start(at);
    phrase.isBroken = true;
    mark(phrase, markerOf(closer));
    input_.next += 2;
  }

  // It keeps the marker that it seems to be, so that the blocks around it draw no errors of their own.
  void addBroken(const Reading& failed) {
    const Position at = failed.begin;
    const std::string meant = input_.recover(Context::Statement, failed);
    // In `if X != 1`, the phrase before the stray symbol is not what was meant either.
    if (failed.stop() == at && !tokens_[at].startsLine && !phrases_.empty()) phrases_.back().isBroken = true;
    Phrase& phrase = start(at);
    phrase.isBroken = hasBroken_ = true;
    if (input_.scanner.startsDefinition(at)) return skipDefinition(at);
    if (failed.miss.stop > failed.walk.stop) return;
    const bool isKnown = failed.stop() > at;
    const Marker marker = isKnown ? input_.scanner.markerAt(at) : guessMarker(at, meant);
    const bool isThenAlone = marker == Marker::ThenIf && !tokens_.is(at + 1, "if");
    const bool isClass = marker == Marker::Section && tokens_.is(at + 1, "class");
    mark(phrase, isThenAlone ? Marker::None : marker);
    phrase.mayOpenBlock = !isKnown || isClass;
  }

  Marker guessMarker(Position at, const std::string& meant) {
    if (isAmong(tokens_[at].word, {"endfor", "endwhile", "enddo", "endloop"})) return Marker::EndLoop;
    const Marker marker = markerOf(meant);
    return isInner(marker) && marker != Marker::End && tokens_[at + 1].startsLine ? marker : Marker::None;
  }

  void skipDefinition(Position at) {
    const std::optional<Position> prototype = input_.scanner.prototypeEnd(at);
    if (!prototype) return;
    for (at = *prototype; !tokens_.isEnd(at) && !(tokens_.is(at, "end") && tokens_[at + 1].startsLine);) ++at;
    input_.next = tokens_.isEnd(at) ? at : at + 1;
  }

  void addExpand() {
    const Position at = input_.next;
    std::optional<ast::Expand> expand = readExpand(input_);
    Phrase& phrase = start(at);
    phrase.isBroken = phrase.mayOpenBlock = !expand;
    hasBroken_ = hasBroken_ || !expand;
    if (expand) phrase.statement.node = std::move(*expand);
  }

  Input& input_;
  TokenBuffer& tokens_;
  Phrases phrases_;
  std::size_t openSections_ = 0;
  bool hasBroken_ = false;
  std::optional<Location> endInPicture_;
};

}  // namespace

Body readBody(Input& input) { return StatementReader(input).read(true); }

ast::Block readStatements(Input& input) { return StatementReader(input).read(false).statements; }

}  // namespace elapse::syntax
