#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/source/location.h"

namespace elapse {

enum class TokenKind : std::uint8_t {
  Word,
  Integer,
  Real,
  Text,     // `text` is the value, without quotes.
  Quoted,   // 'N', 'K' or 'N(K)': a label or a routine constant; `text` is what stands between.
  Symbol,   // An operator or punctuation, `#`, `##` and `...` included.
  Picture,  // One raw line after a `print`.
  Group,    // Opens ("(") or closes (")") an inserted slot or a macro's result, making it one operand.
};

struct Token {
  TokenKind kind = TokenKind::Word;
  bool startsLine = false;
  std::string text;
  Location location;
  const Expansion* scope = nullptr;  // Who spelled it, for hygiene; null for the modeller's own source.
};

using Tokens = std::vector<Token>;

// Source text that lexes back to `tokens`.
std::string spell(const Tokens& tokens);

}  // namespace elapse
