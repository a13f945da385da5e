#include "runtime/text/shell.h"

#include <algorithm>
#include <cctype>

namespace elapse::rt {

std::string shellWord(std::string_view word) {
  const auto isPlain = [](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 ||
           std::string_view("+,-./:=_").find(byte) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, isPlain)) return std::string(word);
  std::string quoted = "'";
  for (const char byte : word) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + '\'';
}

}  // namespace elapse::rt
