#pragma once

#include <string_view>

namespace elapse::syntax {

// An example of the built-in phrase that starts with `word`, for a hint; empty if there is none.
std::string_view exampleOf(std::string_view word);

}  // namespace elapse::syntax
