#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace elapse {

struct Class;
struct Signature;

// The narrow modes differ only in storage: every whole number is computed in 64 bits and every real in
// double.
enum class Mode : std::uint8_t {
  None,
  Error,  // Of anything already reported; it fits everywhere, so that one mistake gives one message.
  Integer,
  Integer2,
  Integer4,
  Real,
  Double,
  Alpha,
  Boolean,
  Text,
  Pointer,
  Reference,
  Subprogram,
};

struct Type {
  Mode mode = Mode::None;
  int rank = 0;
  const Class* referent = nullptr;
  const Signature* signature = nullptr;  // Of a Subprogram, if it was declared with one.

  bool operator==(const Type&) const = default;

  [[nodiscard]] bool is(Mode scalar) const { return rank == 0 && mode == scalar; }
  [[nodiscard]] bool isError() const { return mode == Mode::Error; }
  [[nodiscard]] bool isArray() const { return rank > 0; }
  [[nodiscard]] bool isWhole() const { return is(Mode::Integer) || is(Mode::Integer2) || is(Mode::Integer4); }
  [[nodiscard]] bool isFractional() const { return is(Mode::Real) || is(Mode::Double); }
  [[nodiscard]] bool isNumber() const { return isWhole() || isFractional(); }
  // Its values are retained and released.
  [[nodiscard]] bool isCounted() const { return is(Mode::Text) || is(Mode::Subprogram); }
  [[nodiscard]] Type element() const { return withRank(rank - 1); }
  [[nodiscard]] Type withRank(int newRank) const { return {mode, newRank, referent, signature}; }
};

inline constexpr Type kNoType{};
inline constexpr Type kErrorType{Mode::Error};
inline constexpr Type kIntegerType{Mode::Integer};
inline constexpr Type kDoubleType{Mode::Double};
inline constexpr Type kAlphaType{Mode::Alpha};
inline constexpr Type kBooleanType{Mode::Boolean};
inline constexpr Type kTextType{Mode::Text};
inline constexpr Type kPointerType{Mode::Pointer};
inline constexpr Type kSubprogramType{Mode::Subprogram};

inline Type referenceTo(const Class& referent) { return {Mode::Reference, 0, &referent}; }

// As it is written in a `define`: "integer", "1-dimensional Ship reference".
std::string spell(Type type);

// Whether Op::Convert takes the one to the other.
bool isConvertible(Type from, Type to);

}  // namespace elapse
