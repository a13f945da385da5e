// Patterns of raw tokens that are recognised before, or outside, the grammar.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "compiler/syntax/token.h"

namespace elapse::syntax {

inline bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// The value of a string of digits, unless it is above `most`.
std::optional<std::size_t> numberUpTo(std::string_view digits, std::size_t most);

// A safe view of tokens: any index may be asked about.
class Words {
 public:
  explicit Words(const Tokens& tokens) : tokens_(tokens) {}

  [[nodiscard]] bool isEnd(std::size_t at) const { return at >= tokens_.size(); }
  [[nodiscard]] bool has(std::size_t at, TokenKind kind) const {
    return !isEnd(at) && tokens_[at].kind == kind;
  }
  [[nodiscard]] bool startsLine(std::size_t at) const { return isEnd(at) || tokens_[at].startsLine; }
  // `word` is a keyword in lower case, or a symbol.
  [[nodiscard]] bool is(std::size_t at, std::string_view word) const {
    if (isEnd(at) || tokens_[at].text.size() != word.size()) return false;
    return (has(at, TokenKind::Word) || has(at, TokenKind::Symbol)) &&
           std::ranges::equal(tokens_[at].text, word, {}, [](char written) {
             return written >= 'A' && written <= 'Z' ? static_cast<char>(written + ('a' - 'A')) : written;
           });
  }
  [[nodiscard]] bool isAny(std::size_t at, std::initializer_list<std::string_view> words) const;
  [[nodiscard]] bool spells(std::size_t at, std::initializer_list<std::string_view> sequence) const;
  // Whether the token before `at` is one that a name or value must follow.
  [[nodiscard]] bool expectsOperand(std::size_t at) const;

 private:
  const Tokens& tokens_;
};

// `define WORD to mean ...`, `substitute these K lines for WORD`, or `suppress` or `resume substitution`.
struct Directive {
  enum class Kind : std::uint8_t { Define, Suppress, Resume };
  Kind kind = Kind::Define;
  std::size_t word = 0;
  std::size_t replacement = 0;  // It runs up to `end`.
  std::size_t end = 0;
};
std::optional<Directive> directiveAt(const Tokens& tokens, std::size_t at);
bool isSubstituteHeading(const Words& words, std::size_t at);

// The `endexpand` that closes the `expand` at `at`. `words` is a Words or a TokenBuffer.
// Where `expand` could be a variable that is assigned, it opens a template only if that is closed next.
template <class Source>
std::optional<std::size_t> findEndExpand(Source& words, std::size_t at, bool mayBeAssigned) {
  std::size_t depth = 1;
  while (!words.isEnd(++at)) {
    if (words.is(at, "endexpand") && --depth == 0) return at;
    if (!words.is(at, "expand") || words.is(at - 1, "#")) continue;
    if (mayBeAssigned) break;
    if (!words.is(at + 1, "=")) ++depth;
  }
  return std::nullopt;
}

}  // namespace elapse::syntax
