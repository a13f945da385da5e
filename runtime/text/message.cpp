#include "runtime/text/message.h"

#include "runtime/text/numerals.h"
#include "runtime/text/utf8.h"

namespace elapse::rt {

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  const std::string_view shown = text.substr(0, offsetAfter(text, kLongest));
  std::string result = "\"";
  for (const char byte : shown) {
    if (static_cast<unsigned char>(byte) < ' ') {
      result += '^';
      result += static_cast<char>(byte + '@');
    } else {
      result += byte;
    }
  }
  return result + (shown.size() < text.size() ? "...\"" : "\"");
}

void appendPart(std::string& message, double part) { message += shortestNumeral(part); }

}  // namespace elapse::rt
