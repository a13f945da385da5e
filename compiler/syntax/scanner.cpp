#include "compiler/syntax/scanner.h"

#include "compiler/syntax/dialect.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/prototype_reader.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

constexpr std::size_t kMostPhrasesAhead = 3;
constexpr std::size_t kMostMacroRetries = 4;

}  // namespace

Scanner::Scanner(TokenBuffer& tokens, Dialect& dialect)
    : tokens_(tokens), dialect_(dialect.state()), recognizer_(dialect_.recognizer) {}

void Scanner::forget() {
  if (!macros_.empty()) macros_ = {};
  if (!plainWords_.empty()) plainWords_ = {};
  if (!skipped_.empty()) skipped_ = {};
}

// ---- Walking a rule ----

Walk Scanner::walk(Rule rule, Position at, Position limit) {
  Walk result{rule, {}, {}, at, recognizer_.start(rule)};
  result.steps.reserve(16);
  result.ends.reserve(8);
  std::size_t depth = 0;
  for (;;) {
    if (recognizer_.isComplete(result.state)) result.ends.push_back(result.stop);
    if (result.stop >= limit) return result;
    const Step step = stepAt(result.state, result.stop);
    const Recognizer::State next = recognizer_.next(result.state, step.terminal);
    if (next == Recognizer::kDead) return result;
    depth += static_cast<std::size_t>(tokens_[step.position].nesting);
    if (depth > kMaxExpressionDepth || next == Recognizer::kTooAmbiguous) {
      throw LimitPassed{LimitPassed::Kind::ExpressionDepth, tokens_.location(step.position)};
    }
    if (result.steps.size() >= kMaxPhraseTokens)
      throw LimitPassed{LimitPassed::Kind::PhraseLength, tokens_.location(at)};
    result.steps.push_back(step);
    result.state = next;
    result.stop = step.terminal == macroTerminal() ? macroAt(step.position).end : step.position + 1;
  }
}

Walk Scanner::walkWhole(Rule rule, Position at, Position limit) {
  Walk result = walk(rule, at, limit);
  const bool isAtEnd = result.stop == limit || tokens_.isEnd(result.stop);
  if (!isAtEnd || !recognizer_.isComplete(result.state)) result.ends.clear();
  return result;
}

Step Scanner::stepAt(Recognizer::State state, Position at) {
  const Lexeme& lexeme = tokens_[at];
  const auto accepts = [&](Terminal terminal) { return recognizer_.accepts(state, terminal); };
  if (hasMacro(at) && accepts(macroTerminal()) && macroAt(at)) return {macroTerminal(), at};
  if (lexeme.prefersName && accepts(nameTerminal())) return {nameTerminal(), at};
  if (tokens_.is(at, "not") && accepts(negationTerminal())) {
    if (tokens_.opensParenthesis(at + 1)) return {negationTerminal(), at};
    if (!negates(at)) return {nameTerminal(), at};
  }
  return {lexeme.terminal, at};
}

bool Scanner::hasMacro(Position at) {
  return dialect_.find(DefinitionKind::Macro, tokens_[at].word) != nullptr && !plainWords_.contains(at);
}

// `not - 1` is a difference, and `not -1 < X` a negation.
bool Scanner::negates(Position at) {
  if (!tokens_.is(at + 1, "-")) return !tokens_.is(at + 1, "+");
  const std::size_t sign = tokens_.location(at + 1).column;
  return sign > tokens_.justAfter(at).column && tokens_.location(at + 2).column == sign + 1;
}

// ---- What can start here ----

// The end of the name and the argument lists that start at `at`, or `at` itself.
Position Scanner::afterPlace(Position at) {
  const Position start = at;
  if (hasMacro(at) && macroAt(at)) {
    at = macroAt(at).end;
  } else if (tokens_.has(at, TokenKind::Word) && !tokens_.is(at, "and")) {
    ++at;
    while ((tokens_.is(at, ":") || tokens_.is(at, "'")) && tokens_.has(at + 1, TokenKind::Word)) at += 2;
  } else if (!tokens_.isGroup(at, "(")) {
    return start;
  }
  for (std::size_t depth = 0; depth > 0 || at == start || tokens_.is(at, "("); ++at) {
    if (tokens_.opensParenthesis(at)) ++depth;
    if (tokens_.closesParenthesis(at)) --depth;
    if (tokens_.isEnd(at) || depth > kMaxExpressionDepth || at - start > kMaxPhraseTokens) return start;
  }
  return at;
}

bool Scanner::isAssignment(Position at) {
  // Most phrases start with two words.
  if (tokens_.has(at, TokenKind::Word) && tokens_.has(at + 1, TokenKind::Word) && !hasMacro(at)) return false;
  const Position end = afterPlace(at);
  if (end == at || !tokens_.is(end, "=")) return false;
  // `if (A + 1) = B` tests, unless the program has declared an array named `if`.
  const Lexeme& first = tokens_[at];
  if (!tokens_.is(at + 1, "(") || first.prefersName || !isAmong(first.word, {"if", "while", "until"}))
    return true;
  return dialect_.arraysNamedAsTests.contains(first.word);
}

std::optional<Position> Scanner::prototypeEnd(Position at) { return findPrototypeEnd(tokens_, at); }

bool Scanner::startsDefinition(Position at) {
  return isAmong(tokens_[at].word, {"statement", "macro", "declaration"}) && !isAssignment(at);
}

bool Scanner::startsExpand(Position at) {
  return tokens_.is(at, "expand") && (!isAssignment(at) || findEndExpand(tokens_, at, true).has_value());
}

Marker Scanner::markerAt(Position at) {
  if (isAssignment(at)) return Marker::None;
  if (tokens_.is(at, "let")) return tokens_.is(afterPlace(at + 1), "be") ? Marker::Closure : Marker::None;
  return markerOf(tokens_[at].word);
}

Rule Scanner::ruleAt(Context context, Position at) {
  return context == Context::Statement && isAssignment(at) ? Rule::Assignment : keywordRuleOf(context);
}

bool Scanner::isTerminator(Position at) {
  if (terminators_.empty()) return false;
  const auto& words = terminators_.back()->words;
  return std::any_of(words.begin(), words.end(),
                     [&](const Lookahead::Word& one) { return tokens_.is(at, one.word); });
}

bool Scanner::isDefinedWord(Context context, Position at) {
  const auto* entries = dialect_.find(definitionsOf(context), tokens_[at].word);
  return entries != nullptr && std::any_of(entries->begin(), entries->end(), [&](const auto& entry) {
           return entry.isVisibleTo(*tokens_[at].token);
         });
}

// Whether the word at `at` is the first of some statement or declaration.
bool Scanner::startsPhrase(Context context, Position at) {
  return recognizer_.accepts(recognizer_.start(keywordRuleOf(context)), tokens_[at].terminal) ||
         isDefinedWord(context, at);
}

bool Scanner::canStart(Context context, Position at) {
  if (tokens_.isEnd(at) || tokens_[at].startsDirective || isTerminator(at) || startsPhrase(context, at))
    return true;
  return context == Context::Statement ? tokens_.is(at, "expand") || isAssignment(at) : startsDefinition(at);
}

bool Scanner::parsesAt(Context context, Position at) {
  if (!canStart(context, at)) return false;
  const Rule rule = ruleAt(context, at);
  if (tokens_.isEnd(at) || tokens_[at].startsDirective || lookaheadDepth_ >= kMostPhrasesAhead) return true;
  if (rule != Rule::Assignment && (isTerminator(at) || isDefinedWord(context, at))) return true;
  if (context == Context::Statement ? startsExpand(at) : startsDefinition(at)) return true;
  if (tokens_.is(at, "end") && rule != Rule::Assignment) return true;
  const Nested nested(lookaheadDepth_);
  const std::vector<Position> ends = walk(rule, at).ends;
  const Context following = context == Context::Unit ? Context::Statement : context;
  return std::any_of(ends.rbegin(), ends.rend(),
                     [&](Position end) { return tokens_[end].startsLine || parsesAt(following, end); });
}

// ---- Choosing ----

// Of the ends after which the rest parses, the longest or the first at the end of a line. 0 if nothing can
// start at any of them.
Position Scanner::chooseEnd(Context following, const std::vector<Position>& ends, Preference preference) {
  if (ends.size() == 1) return canStart(following, ends.front()) ? ends.front() : 0;
  std::vector<Position> open;
  std::copy_if(ends.begin(), ends.end(), std::back_inserter(open),
               [&](Position end) { return canStart(following, end); });
  if (open.size() <= 1) return open.empty() ? 0 : open.front();
  Position longest = 0;
  for (const Position end : open) {
    if (!parsesAt(following, end)) continue;
    if (preference == Preference::LineEnd && tokens_[end].startsLine) return end;
    // In `create A loop`, the block needs its closer.
    const bool closesBlock = isAmong(tokens_[end].word, {"loop", "always", "else", "endif", "end"});
    if ((closesBlock || isTerminator(end)) && open.back() == end + 1) return end;
    longest = end;
  }
  return longest != 0 ? longest : open.back();
}

Context Scanner::contextAfter(Context context, const Reading& reading) {
  const bool isHeading = context == Context::Unit && !tokens_.is(reading.begin, "methods");
  return isHeading ? Context::Statement : context;
}

Position Scanner::readBuiltIn(Context context, Reading& reading) {
  reading.walk = walk(ruleAt(context, reading.begin), reading.begin);

  return chooseEnd(contextAfter(context, reading), reading.walk.ends, Preference::LineEnd);
}

// A macro reserves no word, so a phrase that fails with one may still parse with its first word as a name.
std::optional<Position> Scanner::retryWithoutMacros(Reading& reading) {
  std::vector<Position> tried;
  Reading retry;
  retry.begin = reading.begin;
  const Walk* last = &reading.walk;
  while (tried.size() < kMostMacroRetries) {
    const auto macro = std::find_if(last->steps.rbegin(), last->steps.rend(),
                                    [](Step step) { return step.terminal == macroTerminal(); });
    const Position word = macro != last->steps.rend() ? macro->position : reading.begin;
    if (!hasMacro(word)) break;
    tried.push_back(word);
    plainWords_.insert(word);
    const Position end = readBuiltIn(Context::Statement, retry);
    if (end != 0 && parsesAt(Context::Statement, end)) {
      reading.walk = std::move(retry.walk);
      return end;
    }
    last = &retry.walk;
  }
  for (const Position word : tried) plainWords_.erase(word);
  return std::nullopt;
}

// Nothing can start after this phrase. If the fault lies there and not in the phrase, it gets an error of its
// own.
bool Scanner::isWholeDespiteSequel(Context context, const Reading& reading) {
  const Position stop = reading.stop();
  if (reading.walk.ends.empty() || reading.walk.ends.back() != stop || nearestMacro(reading) != nullptr)
    return false;
  return tokens_[stop].startsLine || !interruption(context, reading);
}

// The end of the built-in phrase that starts the reading, or 0.
Position Scanner::readWithOrWithoutMacros(Context context, Reading& reading) {
  const Position end = readBuiltIn(context, reading);
  if (!dialect_.hasMacros() || context != Context::Statement) return end;
  const bool mayNeedRetry =
      hasMacro(reading.begin) ||
      std::ranges::find(reading.walk.steps, macroTerminal(), &Step::terminal) != reading.walk.steps.end();
  if (!mayNeedRetry || (end != 0 && (tokens_[end].startsLine || parsesAt(context, end)))) return end;
  return retryWithoutMacros(reading).value_or(end);
}

// The longer wins, unless only the shorter leaves a rest that parses. Both are kept if they tie.
void Scanner::weigh(Context context, Position builtIn, Reading& reading) {
  const Position defined = reading.end;
  const auto builtInHolds = [&] { return parsesAt(contextAfter(context, reading), builtIn); };
  bool keepsBuiltIn = builtIn != 0 && builtIn >= defined;
  bool keepsDefined = defined != 0 && defined >= builtIn;
  if (builtIn != 0 && defined == 0) {
    keepsBuiltIn = reading.miss.stop <= builtIn || builtInHolds();
  } else if (builtIn != 0 && builtIn == defined) {
    keepsDefined = !reading.fits.front().isStretched;
  } else if (builtIn != 0 && builtInHolds() != parsesAt(context, defined)) {
    keepsBuiltIn = builtInHolds();
    keepsDefined = !keepsBuiltIn;
  }
  if (!keepsDefined) reading.fits.clear();
  reading.isBuiltIn = keepsBuiltIn;
  reading.end = keepsBuiltIn ? builtIn : keepsDefined ? defined : reading.begin;
}

Reading Scanner::read(Context context, Position at) {
  Reading reading;
  reading.begin = at;
  Position builtIn = readWithOrWithoutMacros(context, reading);
  if (reading.walk.rule != Rule::Assignment) matchAll(definitionsOf(context), context, reading);
  if (builtIn == 0 && isWholeDespiteSequel(context, reading)) builtIn = reading.walk.stop;
  weigh(context, builtIn, reading);
  return reading;
}

// ---- After a mistake ----

std::optional<Position> Scanner::interruption(Context context, const Reading& failed) {
  for (Position at = failed.begin + 1; at <= failed.stop(); ++at) {
    if (!tokens_[at].startsLine) continue;
    const bool isOutdented = tokens_[at].indent <= tokens_[failed.begin].indent;
    const bool isPastBlock = failed.miss.stop > failed.walk.stop && at < failed.stop();
    const Context following = contextAfter(context, failed);
    if (isPastBlock || (!isOutdented && following == context && at < failed.stop())) continue;
    if (isOutdented ? canStart(following, at) : parsesAt(following, at)) return at;
  }
  return std::nullopt;
}

Position Scanner::resumption(Context context, const Reading& failed) {
  if (failed.miss.unclosedSlot && failed.miss.stop >= failed.walk.stop) return *failed.miss.unclosedSlot;
  if (const auto next = interruption(context, failed)) return *next;
  const Context following = contextAfter(context, failed);
  Position at = std::max(failed.stop(), failed.begin + 1);
  for (; !tokens_.isEnd(at); ++at) {
    const Lexeme& lexeme = tokens_[at];
    if (tokens_.has(at, TokenKind::Picture)) continue;
    if (!lexeme.startsLine) {
      const Marker marker = markerOf(lexeme.word);
      const bool shapesBlocks =
          openerOf(marker) != Marker::None || marker == Marker::ThenIf || lexeme.word == "expand";
      if ((shapesBlocks || isTerminator(at)) && parsesAt(following, at)) break;
      continue;
    }
    const bool isOutdented = lexeme.indent <= tokens_[failed.begin].indent;
    const bool continues = isAmong(tokens_[at - 1].word, {",", "and", "or", "(", "+", "-", "=", "with"});
    if (continues ? isOutdented && parsesAt(following, at) : canStart(following, at)) break;
    if (isOutdented && !continues && at > failed.stop() &&
        !isAmong(lexeme.word, {"and", "or", "with", "as", ")"}))
      break;
  }
  return at;
}

}  // namespace elapse::syntax
