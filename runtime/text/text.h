// Counted texts, as the rest of the runtime uses them.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string_view>

#include "runtime/interface.h"

namespace elapse::rt {

inline constexpr std::size_t kLongestText = std::size_t{1} << 30;  // Bytes.

inline std::string_view viewOf(const ElText* text) {
  if (text == nullptr) return "";
  return {reinterpret_cast<const char*>(text + 1), static_cast<std::size_t>(text->bytes)};
}

constexpr std::size_t blockBytesOfText(std::size_t bytes) { return sizeof(ElText) + bytes + 1; }

// These take valid UTF-8 and return a text with one holder.
ElText* makeText(ElAt at, std::string_view bytes);
ElText* joinText(ElAt at, std::initializer_list<std::string_view> parts);

void freeText(ElText* text) noexcept;

// Fails if a text of that many bytes would be too long.
void checkTextSize(ElAt at, std::size_t bytes);

}  // namespace elapse::rt
