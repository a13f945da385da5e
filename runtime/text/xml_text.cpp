#include "runtime/text/xml_text.h"

#include <iconv.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <utility>

#include "runtime/text/spelling.h"
#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

std::string declaredEncoding(std::string_view text) {
  if (!text.starts_with("<?xml")) return "";
  text = text.substr(0, text.find("?>"));
  const std::size_t start = text.find_first_of("\"'", text.find("encoding"));
  if (start == std::string_view::npos) return "";
  text.remove_prefix(start + 1);
  return std::string(text.substr(0, text.find_first_of("\"'")));
}

}  // namespace

char32_t xmlReferent(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, char>, 5> kNamed{
      {{"lt", '<'}, {"gt", '>'}, {"amp", '&'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [known, character] : kNamed) {
    if (name == known) return character;
  }
  if (!name.starts_with('#')) return 0;
  const bool isHexadecimal = name.starts_with("#x");
  name.remove_prefix(isHexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const bool isNumber =
      std::from_chars(name.begin(), name.end(), code, isHexadecimal ? 16 : 10).ptr == name.end();
  return isNumber && isCodePoint(code) ? code : 0;
}

std::string unusualXmlEncoding(std::string_view text) {
  const std::string encoding = declaredEncoding(text);
  const std::string folded = foldCase(encoding);
  const bool isRecognised = folded.starts_with("utf") || folded.ends_with("ascii") ||
                            folded.ends_with("1252") || folded.ends_with("8859-1") || folded == "latin1" ||
                            folded == "unicode";
  return isRecognised ? "" : encoding;
}

std::optional<Utf8Conversion> convertToUtf8(std::string bytes, const std::string& encoding) {
  std::string converted(4 * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  char* input = bytes.data();
  char* output = converted.data();
  std::size_t inputLeft = bytes.size();
  std::size_t outputLeft = converted.size();
  iconv(converter, &input, &inputLeft, &output, &outputLeft);
  iconv_close(converter);
  return Utf8Conversion{{converted.data(), output}, inputLeft == 0};
}

}  // namespace elapse::rt
