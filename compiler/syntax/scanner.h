// Decides what phrase starts at a position and where it ends, without building or reporting anything.
// scanner.cpp chooses among readings, matcher.cpp matches prototypes, and block_slots.cpp finds the ends of
// `statements` and `declarations` slots.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/syntax/pattern.h"
#include "compiler/syntax/phrase.h"
#include "compiler/syntax/token_buffer.h"

namespace elapse::syntax {

enum class Context : std::uint8_t { Statement, Declaration, Unit };

// The kind of the definitions that can be used in a context.
inline DefinitionKind definitionsOf(Context context) {
  return context == Context::Statement ? DefinitionKind::Statement : DefinitionKind::Declaration;
}

// The rule for a context's phrases that start with a keyword.
inline Rule keywordRuleOf(Context context) {
  if (context == Context::Unit) return Rule::Heading;
  return context == Context::Statement ? Rule::Statement : Rule::Declaration;
}

struct Step {
  Terminal terminal;
  Position position;
};

// How far one rule of the grammar can go.
struct Walk {
  Rule rule = Rule::Statement;
  std::vector<Step> steps;
  std::vector<Position> ends;  // Ascending.
  Position stop = 0;           // The first token that doesn't fit.
  Recognizer::State state = Recognizer::kDead;
};

struct Capture {
  int slot;
  Position begin;
  Position end;
};

// One way in which a prototype matches.
struct Fit {
  const Pattern* pattern = nullptr;
  Position end = 0;
  std::vector<Capture> captures;
  bool isStretched = false;  // An expression slot took a condition, so any plainer match is better.
};

// The furthest that any prototype came.
struct Miss {
  const Pattern* pattern = nullptr;
  Position stop = 0;
  std::vector<std::size_t> steps;  // Those of the pattern that could have come next.
  Recognizer::State insideSlot = Recognizer::kDead;
  std::optional<Position> unclosedSlot;  // The start of a block that `steps[0]` never found the end of.
};

struct Reading {
  Position begin = 0;
  Position end = 0;  // `begin` if nothing fits.
  bool isBuiltIn = false;
  Walk walk;
  std::vector<Fit> fits;  // All that reach `end`.
  Miss miss;

  explicit operator bool() const { return end != begin; }
  [[nodiscard]] Position stop() const { return std::max(walk.stop, miss.stop); }
};

class Scanner {
 public:
  Scanner(TokenBuffer& tokens, Dialect& dialect);

  Reading read(Context context, Position at);
  Walk walk(Rule rule, Position at, Position limit = SIZE_MAX);
  // A walk that should reach the end of the tokens, or `limit`.
  Walk walkWhole(Rule rule, Position at, Position limit = SIZE_MAX);
  const Reading& macroAt(Position at);
  // The macro that came closest to matching around a phrase that failed.
  const Reading* nearestMacro(const Reading& failed);

  // Whether a sound phrase starts at `at`, and is followed by others to the end of its line.
  bool parsesAt(Context context, Position at);
  bool isAssignment(Position at);
  bool startsDefinition(Position at);
  bool startsExpand(Position at);
  std::optional<Position> prototypeEnd(Position at);
  Marker markerAt(Position at);

  // Where a phrase that failed was cut short by the next one, if it was.
  std::optional<Position> interruption(Context context, const Reading& failed);
  // Where to go on after it.
  Position resumption(Context context, const Reading& failed);

  // Call when tokens have been substituted afresh, or definitions added.
  void forget();

 private:
  class Matcher;
  enum class Preference : std::uint8_t { LineEnd, Longest };
  struct BlockEnd {
    Position position;
    bool isFound;
  };

  Step stepAt(Recognizer::State state, Position at);
  bool hasMacro(Position at);
  bool negates(Position at);
  Position afterPlace(Position at);
  Rule ruleAt(Context context, Position at);
  bool isTerminator(Position at);
  bool isDefinedWord(Context context, Position at);
  bool startsPhrase(Context context, Position at);
  bool canStart(Context context, Position at);
  Position chooseEnd(Context following, const std::vector<Position>& ends, Preference preference);
  Position readBuiltIn(Context context, Reading& reading);
  std::optional<Position> retryWithoutMacros(Reading& reading);
  Position readWithOrWithoutMacros(Context context, Reading& reading);
  void weigh(Context context, Position builtIn, Reading& reading);
  void matchAll(DefinitionKind kind, Context following, Reading& reading);
  Context contextAfter(Context context, const Reading& reading);
  bool isWholeDespiteSequel(Context context, const Reading& reading);

  void keepBestFits(DefinitionKind kind, Context following, Reading& reading);

  bool endsSlot(const Lookahead& follow, Context context, Position at);
  BlockEnd statementsEnd(const Lookahead& follow, Position at);
  BlockEnd declarationsEnd(const Lookahead& follow, Position at);
  struct Skipped {
    Position end;
    Marker marker;
  };
  Skipped skipPhrase(Context context, Position at);

  TokenBuffer& tokens_;
  Dialect::State& dialect_;
  Recognizer& recognizer_;
  std::unordered_map<Position, Reading> macros_;
  std::unordered_set<Position> plainWords_;  // Where a macro's first word is only a name.
  std::unordered_map<Position, Skipped> skipped_;
  std::vector<const Lookahead*> terminators_;  // Of the block slots being scanned.
  std::size_t useDepth_ = 0;
  std::size_t lookaheadDepth_ = 0;
};

}  // namespace elapse::syntax
