// Says, in the modeller's words, why a phrase could not be read.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "compiler/syntax/scanner.h"

namespace elapse::syntax {

class Complaints {
 public:
  Complaints(TokenBuffer& tokens, Scanner& scanner, Dialect& dialect, Diagnostics& diagnostics);

  // `before` is where the previous phrase stopped, since a stray word may have been meant to continue it.
  // Returns the keyword that the phrase's first word seems to be a misspelling of, if any.
  std::string failedPhrase(Context context, const Reading& failed, Recognizer::State before);
  // `what` is "an expression", for example.
  void failedPart(const Walk& walk, std::string_view what);
  void tie(const Reading& reading);
  // A phrase that starts with `word` draws no error, since its definition already did.
  void forgive(const std::string& word) { forgiven_.insert(word); }

 private:
  bool strayCharacter(Position at);
  std::string unknownStart(Context context, const Reading& failed, Recognizer::State before);
  bool misplacedStart(Context context, Position at);
  void brokenPhrase(Context context, const Reading& failed);
  void nearMiss(const Reading& failed, bool isCutShort);
  void unclosedUse(const Reading& failed);
  void forgiveWordsOf(const Pattern& pattern);
  bool brokenTarget(Position at);
  bool endsInMisspelling(Position begin, const Walk& walk);
  std::string adviceOnHabit(Position at);
  std::string adviceOnStart(Context context, Position at);
  std::string adviceOnWord(Position at, const std::vector<std::string>& expected);
  std::vector<std::string> firstWords(Context context);
  std::string quoted(Position at);
  std::string found(Position at);

  TokenBuffer& tokens_;
  Scanner& scanner_;
  Dialect::State& dialect_;
  Diagnostics& diagnostics_;
  std::unordered_set<std::string> forgiven_;  // The later words of defined statements that already failed.
};

}  // namespace elapse::syntax
