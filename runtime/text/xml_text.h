// What the readers of XML must do for themselves, since their parser would pass over a fault.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace elapse::rt {

// What `&name;` stands for, or 0.
char32_t xmlReferent(std::string_view name);

// The encoding that the text declares, or "" if it is one that `decodeText` recognises by itself.
std::string unusualXmlEncoding(std::string_view text);

struct Utf8Conversion {
  std::string text;
  bool isWhole;  // Otherwise it ends at the first bytes that are not in the encoding.
};

// Nothing if the encoding is unknown.
std::optional<Utf8Conversion> convertToUtf8(std::string bytes, const std::string& encoding);

}  // namespace elapse::rt
