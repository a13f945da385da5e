// The library functions that convert to and from text.
#include <algorithm>
#include <cmath>
#include <string>

#include "runtime/text/arguments.h"
#include "runtime/text/encoding.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/text.h"

using namespace elapse::rt;

namespace {

template <typename Number>
Number convert(ElAt at, ElText* text, std::optional<Number> (*parse)(std::string_view),
               const char* complaint) {
  ElText* trimmed = el_trim(at, text, 0);
  const std::optional<Number> value = parse(viewOf(trimmed));
  el_text_release(trimmed);
  if (!value) failWith(at, complaint, ", but was given ", excerpt(viewOf(text)));
  return *value;
}

}  // namespace

ElText* el_text_from_bytes(ElAt at, const char* bytes) {
  return bytes == nullptr ? nullptr : makeText(at, repairUtf8(bytes));
}

ElText* el_itot(ElAt at, std::int64_t value) { return makeText(at, std::to_string(value)); }

ElText* el_rtot(ElAt at, double value) {
  std::string numeral = shortestNumeral(value);
  if (std::isfinite(value) && numeral.find('.') == std::string::npos) {
    numeral.insert(std::min(numeral.find('e'), numeral.size()), ".0");
  }
  return makeText(at, numeral);
}

std::int64_t el_ttoi(ElAt at, ElText* text) {
  return convert(at, text, parseInteger, "`ttoi.f` needs a text that spells an integer");
}

double el_ttor(ElAt at, ElText* text) {
  return convert(at, text, parseDouble, "`ttor.f` needs a text that spells a number");
}

ElText* el_atot(ElAt at, std::int64_t alpha) {
  if (!isCodePoint(alpha))
    failWith(at, "an alpha value holds ", alpha, ", which is not the code of a character");
  std::string bytes;
  if (alpha != 0) appendCharacter(bytes, static_cast<char32_t>(alpha));
  return makeText(at, bytes);
}

std::int64_t el_ttoa(ElText* text) {
  std::size_t offset = 0;
  return text == nullptr ? U' ' : nextCharacter(viewOf(text), offset);
}

std::int64_t el_itoa(ElAt at, std::int64_t digit) {
  require(at, digit >= 0 && digit <= 9, "itoa.f", "a digit from 0 to 9", digit);
  return '0' + digit;
}

ElText* el_quote(ElAt at, ElText* text) {
  std::string constant = "\"";
  for (const char byte : viewOf(text)) {
    if (byte == '\n')
      failWith(at, "`quote.f` can't put a line end in a text constant: ", excerpt(viewOf(text)));
    constant.append(byte == '"' ? 2 : 1, byte);
  }
  return joinText(at, {constant, "\""});
}
