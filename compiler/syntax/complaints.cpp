#include "compiler/syntax/complaints.h"

#include "compiler/source/spelling.h"
#include "compiler/syntax/characters.h"
#include "compiler/syntax/dialect.h"
#include "compiler/syntax/forms.h"
#include "compiler/syntax/words.h"
#include "runtime/text/utf8.h"

namespace elapse::syntax {
namespace {

constexpr std::size_t kMostListed = 9;
constexpr std::size_t kLongestQuoted = 40;

std::string listOf(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == items.size() ? " or " : ", ") + items[i];
  }
  return text;
}

// What could go on with an expression or a name is always possible, and so says nothing.
void dropContinuations(Recognizer::Expectation& expected) {
  const auto has = [&](std::string_view word) {
    return std::find(expected.words.begin(), expected.words.end(), word) != expected.words.end();
  };
  const bool followsOperand = has("**");
  const bool followsSide = has("eq") && has("is");
  const bool followsName = followsOperand || (has("(") && (has(":") || has("'") || has("="))) || has(":");
  std::erase_if(expected.words, [&](const std::string& word) {
    return (followsOperand && isAmong(word, {"+", "-", "*", "/", "**"})) ||
           (followsName && isAmong(word, {"(", ":"})) || word == "'" ||
           (followsSide && isAmong(word, {"=",     "<>",      "<",  "<=",  ">",  ">=", "eq", "equals",
                                          "equal", "ne",      "ls", "lt",  "gr", "gt", "le", "ge",
                                          "less",  "greater", "is", "not", "no", "or", "and"}));
  });
}

std::vector<std::string> describe(Recognizer::Expectation expected) {
  if (expected.value) return {"a value"};
  if (expected.picture) return {"the lines of the picture"};
  dropContinuations(expected);
  const auto has = [&](const std::string& word) {
    return std::find(expected.words.begin(), expected.words.end(), word) != expected.words.end();
  };
  if (has("i") && has("d")) return {"a format such as `i 5`, `d(8,2)`, `t *` or `/`"};
  if (has("variance")) return {"a statistic such as `mean`"};
  if (has("boolean"))
    return {has("variable") ? "a mode such as `integer`, or a word such as `variable`"
                            : "a mode such as `integer`"};
  if (has("eq")) return {"a comparison or a test such as `less than` or `empty`"};
  std::vector<std::string> items;
  if (expected.name) return {"a name"};
  if (has("now")) return {"a time: `now`, `at ...` or `in ...`"};
  if (has("has")) return {"a phrase such as `has a`, `owns a`, `belongs to a` or `is a`"};
  if (has("some")) return {"`a`, `an`, `the` or `some`"};
  if (has("thus")) return {"`thus` or `as follows`"};
  for (const std::string& word : expected.words) {
    if (!has(word + 's') && word != "and") items.push_back('`' + word + '`');
  }
  if (expected.integer) items.emplace_back("a whole number");
  if (expected.text) items.emplace_back("a text constant");
  if (items.size() > kMostListed) {
    items.resize(kMostListed);
    items.emplace_back("the like");
  }
  return items;
}

std::string describe(const Slot& slot) {
  const char* kind = "an expression";
  switch (slot.kind) {
    case SlotKind::Condition: kind = "a condition"; break;
    case SlotKind::Variable: kind = "a variable"; break;
    case SlotKind::Name: kind = "a name"; break;
    case SlotKind::Number: kind = "a number"; break;
    case SlotKind::Text: kind = "a text constant"; break;
    case SlotKind::Mode: kind = "a mode"; break;
    default: break;
  }
  return fmt::format("{} for `#{}`", kind, slot.name.text);
}

std::string_view adviceOn(char32_t character) {
  switch (character) {
    case '!': return "`<>` means \"not equal\", and a comment starts with `''`";
    case '&': return "write `and`";
    case '|': return "write `or`";
    case '^': return "write `**` for a power";
    case '%': return "write `mod.f(I, J)` for a remainder";
    case '[':
    case ']': return "subscripts go in parentheses";
    case '{':
    case '}': return "a block runs from `do` to `loop`, or from `if` to `always`";
    case '#':
      return "a slot is inserted only between `expand` and `endexpand`, and a comment starts with `''`";
    case '`':
    case U'´': return "write a plain apostrophe; a comment starts with two, `''`";
    case U'×':
    case U'·':
    case U'∗': return "write `*`";
    case U'÷': return "write `/`";
    case U'¬': return "write `not`, or `<>` for \"not equal\"";
    default: return "remove it, or put it in a text or a comment";
  }
}

const char* nounOf(Context context) {
  return context == Context::Statement     ? "statement"
         : context == Context::Declaration ? "declaration"
                                           : "heading";
}

}  // namespace

Complaints::Complaints(TokenBuffer& tokens, Scanner& scanner, Dialect& dialect, Diagnostics& diagnostics)
    : tokens_(tokens), scanner_(scanner), dialect_(dialect.state()), diagnostics_(diagnostics) {}

std::string Complaints::quoted(Position at) {
  const std::string text = spell({*tokens_[at].token});
  const std::size_t cut = rt::offsetAfter(text, kLongestQuoted);
  return fmt::format("`{}{}`", text.substr(0, cut), cut < text.size() ? "..." : "");
}

std::string Complaints::found(Position at) {
  if (tokens_.isEnd(at)) return "nothing more";
  if (tokens_.has(at, TokenKind::Picture)) return "a picture";
  return tokens_.isGroup(at, "(") ? "an inserted expression" : quoted(at);
}

std::string Complaints::failedPhrase(Context context, const Reading& failed, Recognizer::State before) {
  // Where a built-in statement came just as far, that is more likely what was meant.
  const bool isBuiltIn = failed.walk.rule != Rule::Assignment && failed.walk.stop > failed.begin + 1;
  const bool hasMiss =
      failed.miss.pattern != nullptr && failed.miss.stop >= failed.walk.stop + (isBuiltIn ? 1 : 0);
  if (hasMiss && failed.miss.unclosedSlot) {
    unclosedUse(failed);
    return "";
  }
  const bool isCutShort = scanner_.interruption(context, failed).has_value();
  if (!isCutShort && strayCharacter(failed.stop())) return "";
  if (const Reading* macro = scanner_.nearestMacro(failed)) {
    nearMiss(*macro, false);
  } else if (hasMiss) {
    nearMiss(failed, isCutShort);
  } else if (failed.stop() == failed.begin) {
    return unknownStart(context, failed, before);
  } else if (tokens_.is(failed.begin, "'")) {
    diagnostics_
        .error(tokens_.location(failed.begin), "unknown-statement", "no {} starts with one apostrophe",
               nounOf(context))
        .hint("a comment starts with two, `''`, and a label stands between two, as in `'Again'`");
  } else if (!misplacedStart(context, failed.begin)) {
    brokenPhrase(context, failed);
  }
  return "";
}

bool Complaints::strayCharacter(Position at) {
  if (tokens_[at].terminal != otherTerminal()) return false;
  std::size_t offset = 0;
  const char32_t character = rt::nextCharacter(tokens_[at].token->text, offset);
  const std::string code = fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
  const bool isControl = character < ' ' || (character >= 0x7F && character < 0xA0);
  const std::string name = isControl          ? code
                           : character < 0x7F ? quoted(at)
                                              : fmt::format("{} ({})", quoted(at), code);
  diagnostics_.error(tokens_.location(at), "stray-character", "the character {} has no meaning here", name)
      .hint(std::string(adviceOn(character)));
  return true;
}

std::vector<std::string> Complaints::firstWords(Context context) {
  const bool isStatement = context == Context::Statement;
  const Rule rule = keywordRuleOf(context);
  std::vector<std::string> words = dialect_.recognizer.expected(dialect_.recognizer.start(rule)).words;
  const auto own = static_cast<std::ptrdiff_t>(words.size());
  for (const auto& entry : dialect_.definitions[static_cast<std::size_t>(definitionsOf(context))]) {
    words.push_back(entry.first);
  }
  std::sort(words.begin() + own, words.end());
  if (isStatement) words.emplace_back("expand");
  if (!isStatement) words.insert(words.end(), {"statement", "macro", "declaration"});
  if (context == Context::Unit) words.emplace_back("preamble");
  return words;
}

// A sound phrase of another part of a program.
bool Complaints::misplacedStart(Context context, Position at) {
  const Location where = tokens_.location(at);
  const auto fits = [&](Rule rule) {
    const Walk walk = scanner_.walk(rule, at);
    return std::any_of(walk.ends.begin(), walk.ends.end(),
                       [&](Position end) { return tokens_[end].startsLine; });
  };
  if (context == Context::Statement && scanner_.startsDefinition(at)) {
    diagnostics_.error(where, "misplaced-definition", "a definition cannot stand inside a routine")
        .hint("put it in the preamble, or between routines");
  } else if (context != Context::Declaration && !tokens_.is(at, "end") && fits(Rule::Declaration)) {
    diagnostics_.error(where, "misplaced-declaration", "this declaration belongs in the preamble")
        .hint("put it between `preamble` and its `end`");
  } else if (context == Context::Declaration &&
             fits(scanner_.isAssignment(at) ? Rule::Assignment : Rule::Statement)) {
    diagnostics_
        .error(where, "misplaced-statement",
               "a preamble holds only declarations, so this statement cannot stand here")
        .hint("put it in `main` or another routine");
  } else if (context == Context::Declaration && tokens_.is(at, "importing")) {
    diagnostics_.error(where, "misplaced-import", "`importing` must directly follow the preamble's heading")
        .hint("move it above the declarations");
  } else {
    return false;
  }
  return true;
}

// Advice for the habits of other languages, or "".
std::string Complaints::adviceOnHabit(Position at) {
  const Lexeme& lexeme = tokens_[at];
  if (at > 0 && tokens_.is(at - 1, "return") && !lexeme.startsLine)
    return "a function gives its result by `return with`";
  if (tokens_.has(at, TokenKind::Text))
    return "a comment starts with two plain apostrophes, `''`, not with a quotation mark";
  if (lexeme.startsLine && isAmong(lexeme.word, {"/", "*", "**", "-", "'"}))
    return "a comment starts with two apostrophes, `''`";
  if (lexeme.word == ")") return "it closes no `(`";
  if (lexeme.word == "endexpand") return "it closes no `expand`";
  if (isAmong(lexeme.word, {"elseif", "elif", "elsif"}))
    return "write `else if`, and close each `if` with its own `always`";
  if (isAmong(lexeme.word, {"endfor", "endwhile", "enddo", "endloop", "done"}))
    return "the body of a loop runs from `do` to `loop`";
  if (lexeme.word == "step" && !lexeme.startsLine) return "a loop's step follows `by`";
  if (isAmong(lexeme.word, {"import", "imports"})) return "write `preamble importing the Name subsystem`";
  if (at > 0 && tokens_.is(at - 1, "new") && !lexeme.startsLine)
    return "an object is made by `create Variable`";
  if (isAmong(lexeme.word, {"break", "continue"}))
    return "`leave` ends a loop, and `cycle` goes on to its next pass";
  if (isAmong(tokens_[at + 1].word, {"+", "-"}) && tokens_.is(at + 2, "=")) {
    return fmt::format("write `add ... to {0}` or `subtract ... from {0}`", lexeme.token->text);
  }
  return "";
}

std::string Complaints::adviceOnStart(Context context, Position at) {
  const Lexeme& lexeme = tokens_[at];
  if (dialect_.find(definitionsOf(context), lexeme.word) != nullptr)
    return "its definition is private to another subsystem";
  if (context == Context::Unit)
    return "a routine starts with a heading such as `main`, `routine`, `function` or `method`";
  if (!lexeme.startsLine || !tokens_.has(at, TokenKind::Word)) {
    return fmt::format("the {} before it is already complete", nounOf(context));
  }
  if (context == Context::Declaration) return "most start with `define` or `every`";
  return fmt::format("an assignment is written `{0} = ...`, and a call `call {0}`", lexeme.token->text);
}

std::string Complaints::unknownStart(Context context, const Reading& failed, Recognizer::State before) {
  const Position at = failed.begin;
  const Lexeme& lexeme = tokens_[at];
  if (forgiven_.contains(lexeme.word) || misplacedStart(context, at)) return "";
  const bool isSubscripted = tokens_.has(at, TokenKind::Word) && tokens_.is(at + 1, "(");
  if (isSubscripted && context == Context::Statement && brokenTarget(at)) return "";

  std::string hint = adviceOnHabit(at);
  const bool mayBeMisspelt =
      hint.empty() && tokens_.has(at, TokenKind::Word) && !(isSubscripted && lexeme.word.size() <= 3);
  const std::string start = mayBeMisspelt ? nearestName(lexeme.word, firstWords(context)) : "";
  const std::string sequel =
      mayBeMisspelt ? nearestName(lexeme.word, dialect_.recognizer.expected(before).words) : "";
  const bool meantSequel = !sequel.empty() && (start.empty() || !lexeme.startsLine);
  if (meantSequel || !start.empty()) hint = fmt::format("did you mean `{}`?", meantSequel ? sequel : start);
  diagnostics_
      .error(tokens_.location(at), "unknown-statement", "no {} starts with {}", nounOf(context), found(at))
      .hint(hint.empty() ? adviceOnStart(context, at) : hint);
  return meantSequel ? "" : start;
}

// An assignment whose subscripts are faulty, so that its `=` was never reached.
bool Complaints::brokenTarget(Position at) {
  Reading assignment;
  assignment.begin = at;
  assignment.walk = scanner_.walk(Rule::Place, at);
  if (assignment.walk.ends.empty() || assignment.walk.ends.back() == assignment.walk.stop) return false;
  assignment.walk.rule = Rule::Assignment;
  if (!strayCharacter(assignment.walk.stop)) brokenPhrase(Context::Statement, assignment);
  return true;
}

// A misspelt keyword may have been taken for a name, so that only the next word fails.
bool Complaints::endsInMisspelling(Position begin, const Walk& walk) {
  const Position last = walk.stop - 1;
  if (last <= begin || tokens_[last].terminal != nameTerminal() || tokens_[last].word.size() <= 3)
    return false;
  if (!nearestName(tokens_[walk.stop].word, dialect_.recognizer.expected(walk.state).words).empty())
    return false;
  const Recognizer::Expectation before =
      dialect_.recognizer.expected(scanner_.walk(walk.rule, begin, last).state);
  return !before.value && !nearestName(tokens_[last].word, before.words).empty();
}

std::string Complaints::adviceOnWord(Position at, const std::vector<std::string>& expected) {
  if (tokens_.is(at, "=") && tokens_.is(at - 1, "=")) return "a single `=` compares";
  if (!tokens_.has(at, TokenKind::Word)) return "";
  const std::string& word = tokens_[at].word;
  if (word.size() > 1 && isDigit(static_cast<unsigned char>(word[1])) &&
      std::find(expected.begin(), expected.end(), word.substr(0, 1)) != expected.end()) {
    return fmt::format("put a blank after the letter: `{} {}`", word[0], word.substr(1));
  }
  const std::string nearest = nearestName(word, expected);
  return nearest.empty() ? "" : fmt::format("did you mean `{}`?", nearest);
}

void Complaints::brokenPhrase(Context context, const Reading& failed) {
  std::optional<Position> cut = scanner_.interruption(context, failed);
  Walk walk = cut ? scanner_.walk(failed.walk.rule, failed.begin, *cut) : failed.walk;
  if (endsInMisspelling(failed.begin, walk)) {
    walk = scanner_.walk(walk.rule, failed.begin, walk.stop - 1);
    cut.reset();
  }
  const Recognizer::Expectation expected = dialect_.recognizer.expected(walk.state);
  const bool isAssignment = walk.rule == Rule::Assignment;
  const std::string subject =
      isAssignment ? "this assignment" : fmt::format("this {} {}", quoted(failed.begin), nounOf(context));
  const std::string needed = listOf(describe(expected));
  std::string hint = cut ? "" : adviceOnWord(walk.stop, expected.words);
  if (const std::string_view example =
          isAssignment ? "Total(I) = 2 * (Total(I) + 1)" : exampleOf(tokens_[failed.begin].word);
      hint.empty() && !example.empty()) {
    hint = fmt::format("write, for example, `{}`", example);
  }
  if (cut) {
    diagnostics_
        .error(tokens_.justAfter(walk.stop - 1), "unfinished-statement", "{} is unfinished: it needs {}",
               subject, needed)
        .hint(hint);
  } else {
    diagnostics_
        .error(tokens_.location(walk.stop), "unexpected-word", "{} needs {}, but has {} here", subject,
               needed, found(walk.stop))
        .hint(hint);
  }
}

void Complaints::failedPart(const Walk& walk, std::string_view what) {
  if (strayCharacter(walk.stop)) return;
  const Location where = tokens_.location(walk.stop);
  if (dialect_.recognizer.isComplete(walk.state)) {
    diagnostics_.error(where, "unexpected-word", "only {} can stand here, but {} follows it", what,
                       found(walk.stop));
  } else {
    diagnostics_.error(where, "unexpected-word", "this should be {}, which needs {}, but has {} here", what,
                       listOf(describe(dialect_.recognizer.expected(walk.state))), found(walk.stop));
  }
}

void Complaints::forgiveWordsOf(const Pattern& pattern) {
  for (std::size_t step = 0; step < pattern.code().size(); ++step) {
    const Instruction& instruction = pattern.code()[step];
    if (instruction.kind != Instruction::Kind::Slot || !isBlockSlot(pattern.slotOf(instruction))) continue;
    for (const Lookahead::Word& word : pattern.lookahead(step + 1).words) forgiven_.insert(word.word);
  }
}

void Complaints::nearMiss(const Reading& failed, bool isCutShort) {
  const Miss& miss = failed.miss;
  std::vector<std::string> items;
  std::vector<std::string> words;
  for (const std::size_t step : miss.steps) {
    const Instruction& instruction = miss.pattern->code()[step];
    const bool isSlot = instruction.kind == Instruction::Kind::Slot;
    const std::string item =
        isSlot ? describe(miss.pattern->slotOf(instruction)) : '`' + instruction.word + '`';
    if (std::find(items.begin(), items.end(), item) == items.end()) items.push_back(item);
    if (!isSlot) words.push_back(instruction.word);
  }
  if (items.empty()) items = describe(dialect_.recognizer.expected(miss.insideSlot));
  const Prototype& prototype = miss.pattern->prototype();
  const std::string nearest = nearestName(tokens_[miss.stop].word, words);
  diagnostics_
      .error(isCutShort ? tokens_.justAfter(miss.stop - 1) : tokens_.location(miss.stop),
             "prototype-mismatch", "this {} needs {}{}", quoted(failed.begin), listOf(items),
             isCutShort ? " next" : fmt::format(", but has {} here", found(miss.stop)))
      .hint(fmt::format("{}its form is `{}`",
                        nearest.empty() ? "" : fmt::format("did you mean `{}`? ", nearest),
                        prototype.spelling))
      .note(prototype.location, "it is defined here");
  forgiveWordsOf(*miss.pattern);
}

void Complaints::unclosedUse(const Reading& failed) {
  const Pattern& pattern = *failed.miss.pattern;
  std::vector<std::string> closers;
  for (const Lookahead::Word& word : pattern.lookahead(failed.miss.steps.front() + 1).words)
    closers.push_back('`' + word.word + '`');
  diagnostics_
      .error(tokens_.location(failed.begin), "unclosed-use", "this {} has no {}", quoted(failed.begin),
             listOf(closers))
      .hint(fmt::format("its form is `{}`", pattern.prototype().spelling))
      .note(pattern.prototype().location, "it is defined here");
  forgiveWordsOf(pattern);
}

void Complaints::tie(const Reading& reading) {
  const Prototype& prototype = reading.fits.front().pattern->prototype();
  diagnostics_
      .error(tokens_.span(reading.begin, reading.end), "ambiguous-with-built-in",
             "this matches both the built-in {} and the definition `{}`", quoted(reading.begin),
             prototype.spelling)
      .hint("give the prototype a word of its own")
      .note(prototype.location, "it is defined here");
}

}  // namespace elapse::syntax
