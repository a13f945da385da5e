// Builds the cause of a run-time error. A formatting library would add to the link time of every model.
#pragma once

#include <concepts>
#include <string>
#include <string_view>

#include "runtime/run/failure.h"

namespace elapse::rt {

// Text from outside the program, in quotes, cut short if it is long and with control characters spelled out.
std::string excerpt(std::string_view text);

inline void appendPart(std::string& message, std::string_view part) { message += part; }
void appendPart(std::string& message, double part);
void appendPart(std::string& message, std::integral auto part) { message += std::to_string(part); }

template <typename... Parts>
std::string joinParts(const Parts&... parts) {
  std::string message;
  (appendPart(message, parts), ...);
  return message;
}

template <typename... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void failWith(ElAt at, const Parts&... parts) {
  fail(at, joinParts(parts...));
}

}  // namespace elapse::rt
