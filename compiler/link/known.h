// What is known, before the run, of all the values that something can have.
#pragma once

#include <cstdint>

#include "compiler/check/node.h"

namespace elapse {

// Only whole numbers and booleans can be constants other than zero.
struct Known {
  enum class Kind : std::uint8_t { Nothing, Constant, Anything };

  Kind kind = Kind::Nothing;
  std::int64_t value = 0;

  static constexpr Known constant(std::int64_t value) { return {Kind::Constant, value}; }
  static constexpr Known anything() { return {Kind::Anything, 0}; }

  bool operator==(const Known&) const = default;
  [[nodiscard]] bool isConstant() const { return kind == Kind::Constant; }
  [[nodiscard]] bool mayBe(bool truth) const {
    return kind == Kind::Anything || (isConstant() && (value != 0) == truth);
  }
};

// Covers the values of both.
Known join(Known one, Known other);
Known converted(Known value, Type from, Type to);
// Of a node that is neither a place nor a call, and always evaluates its operands: of these, the first and
// the last.
Known computed(const Node& node, Known first, Known last);

}  // namespace elapse
