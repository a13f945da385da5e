// Follows the automaton that ANTLR built from the grammar, one token at a time.
//
// With no reserved words and no terminators, a phrase may end in several places, and only what follows can
// tell which is right. The generated parser gives one reading or throws. This tells every place at which a
// phrase can end and what could come next, so the generated parser is only ever given one whole, sound
// phrase.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "compiler/syntax/token.h"

namespace elapse::syntax {

using Terminal = std::uint16_t;  // A token type of the grammar.
inline constexpr Terminal kNoTerminal = 0;

enum class Rule : std::uint8_t {
  Assignment,
  Statement,
  Declaration,
  Heading,
  Expand,
  Condition,
  Mode,
  Expression,
  Place,
  Path
};

// `word` is the folded text of a word or symbol.
Terminal terminalOf(const Token& token, const std::string& word);
Terminal nameTerminal();
Terminal macroTerminal();
Terminal negationTerminal();
Terminal otherTerminal();

class Recognizer {
 public:
  using State = std::uint32_t;
  static constexpr State kDead = 0;
  static constexpr State kTooAmbiguous = 1;

  struct Expectation {
    bool value = false;
    bool name = false;
    bool integer = false;
    bool text = false;
    bool picture = false;
    std::vector<std::string> words;  // Keywords and symbols.
  };

  Recognizer();
  Recognizer(const Recognizer&) = delete;
  Recognizer& operator=(const Recognizer&) = delete;
  ~Recognizer();

  State start(Rule rule);
  State next(State state, Terminal terminal);
  bool accepts(State state, Terminal terminal) { return next(state, terminal) != kDead; }
  [[nodiscard]] bool isComplete(State state) const;
  Expectation expected(State state);

 private:
  class Automaton;
  std::unique_ptr<Automaton> automaton_;
};

}  // namespace elapse::syntax
