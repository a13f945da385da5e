// Pieces of JSON. A library for it would add to the link time of every model.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace elapse::rt::json {

// Safe inside a page's <script> element too.
std::string text(std::string_view value);
// JSON has no infinity and no NaN, so they are null.
std::string number(std::optional<double> value);

// These take values that are JSON already.
using Members = std::vector<std::pair<std::string, std::string>>;
std::string object(const Members& members);
std::string array(const std::vector<std::string>& items, std::string_view separator = ",");

}  // namespace elapse::rt::json
