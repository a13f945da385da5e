// A document as it passes between Elapse and the parsers: its nodes in order, each with its depth.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace elapse::documents {

// stdlib/documents.sim has the words for these.
enum class Kind : std::uint8_t { Element = 1, Attribute, Object, Array, Text, Number, Boolean, Null };

inline constexpr std::int64_t kDeepest = 1000;

struct Part {
  Kind kind;
  std::int64_t depth;  // 0 for the root.
  std::string name;
  std::string content;
  std::size_t offset = 0;  // In the text that was read.
};
using Parts = std::vector<Part>;

struct Malformed : std::runtime_error {
  Malformed(std::size_t where, const std::string& cause) : std::runtime_error(cause), offset(where) {}
  std::size_t offset;
};

// These take valid UTF-8 without a zero byte, and throw Malformed.
Parts parseJson(std::string_view text);
Parts parseXml(std::string_view text);

// These throw a std::runtime_error for what the format cannot hold. The text has no last line end.
std::string printJson(const Parts& parts);
std::string printXml(const Parts& parts);

}  // namespace elapse::documents
