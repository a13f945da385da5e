#pragma once

#include <string>
#include <string_view>

namespace elapse::rt {

// The word as it must be typed to a POSIX shell.
std::string shellWord(std::string_view word);

}  // namespace elapse::rt
