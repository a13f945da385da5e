#pragma once

#include <string>
#include <string_view>

namespace elapse {

// A 128-bit hash of some content, as 32 hexadecimal digits.
using Digest = std::string;
inline constexpr std::size_t kDigestLength = 32;

Digest digestOf(std::string_view bytes);

}  // namespace elapse
