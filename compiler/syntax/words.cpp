#include "compiler/syntax/words.h"

#include <charconv>
#include <cstdint>

namespace elapse::syntax {

std::optional<std::size_t> numberUpTo(std::string_view digits, std::size_t most) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc() || end != digits.end() || value > most) return std::nullopt;
  return value;
}

bool Words::isAny(std::size_t at, std::initializer_list<std::string_view> words) const {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return is(at, word); });
}

bool Words::spells(std::size_t at, std::initializer_list<std::string_view> sequence) const {
  return std::all_of(sequence.begin(), sequence.end(), [&](std::string_view word) { return is(at++, word); });
}

bool Words::expectsOperand(std::size_t at) const {
  return isAny(at - 1,
               {",", "and", "=", "(", "+", "-", "*", "/", "**", "<", "<=", ">", ">=", "<>", "#", ":"});
}

bool isSubstituteHeading(const Words& words, std::size_t at) {
  return words.is(at, "substitute") && words.isAny(at + 1, {"these", "this"}) &&
         words.has(at + 2, TokenKind::Integer) && words.isAny(at + 3, {"lines", "line"}) &&
         words.is(at + 4, "for") && !words.isEnd(at + 5);
}

std::optional<Directive> directiveAt(const Tokens& tokens, std::size_t at) {
  const Words words(tokens);
  // Every word is asked about, and few are as long as any of those that start a directive.
  if (words.isEnd(at) || tokens[at].text.size() < std::string_view("define").size()) return std::nullopt;
  if (words.is(at, "define") && words.spells(at + 2, {"to", "mean"})) {
    std::size_t end = at + 4;
    while (!words.startsLine(end) || words.has(end, TokenKind::Picture)) ++end;
    return Directive{Directive::Kind::Define, at + 1, at + 4, end};
  }
  if (isSubstituteHeading(words, at)) {
    std::size_t lines = numberUpTo(tokens[at + 2].text, SIZE_MAX).value_or(SIZE_MAX);
    std::size_t end = at + 6;
    while (!words.isEnd(end) && (!words.startsLine(end) || lines-- > 0)) ++end;
    return Directive{Directive::Kind::Define, at + 5, at + 6, end};
  }
  if (words.is(at + 1, "substitution") && words.isAny(at, {"suppress", "resume"})) {
    return Directive{words.is(at, "suppress") ? Directive::Kind::Suppress : Directive::Kind::Resume, at,
                     at + 2, at + 2};
  }
  return std::nullopt;
}

}  // namespace elapse::syntax
