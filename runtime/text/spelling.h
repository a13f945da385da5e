#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace elapse::rt {

// The form in which names are compared.
std::string foldCase(std::string_view name);

// The candidate that `name` is most likely a misspelling of, or "" if none is near.
std::string nearestName(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace elapse::rt
