#include "runtime/report/json.h"

#include <cmath>

#include "runtime/text/numerals.h"

namespace elapse::rt::json {

std::string text(std::string_view value) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string quoted = "\"";
  for (const char byte : value) {
    const auto code = static_cast<unsigned char>(byte);
    if (code < ' ' || byte == '<') {
      quoted += {'\\', 'u', '0', '0', kHexDigits[code / 16], kHexDigits[code % 16]};
    } else {
      quoted.append(byte == '"' || byte == '\\' ? "\\" : "") += byte;
    }
  }
  return quoted + '"';
}

std::string number(std::optional<double> value) {
  return value && std::isfinite(*value) ? shortestNumeral(*value) : "null";
}

std::string object(const Members& members) {
  std::string body;
  for (const auto& [name, value] : members)
    body.append(body.empty() ? "" : ", ").append(text(name)).append(": ").append(value);
  return '{' + body + '}';
}

std::string array(const std::vector<std::string>& items, std::string_view separator) {
  std::string body;
  for (const std::string& item : items) body.append(body.empty() ? "" : separator).append(item);
  return '[' + body + ']';
}

}  // namespace elapse::rt::json
