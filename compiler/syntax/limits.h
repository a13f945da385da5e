// Bounds on a source, far above real use. They keep every later pass's recursion within its stack.
#pragma once

#include <cstddef>
#include <cstdint>

#include "compiler/source/diagnostics.h"

namespace elapse::syntax {

inline constexpr std::size_t kMaxLineLength = 60'000;
inline constexpr std::size_t kMaxPhraseTokens =
    20'000;  // This also bounds the depth of an expression's tree.
inline constexpr std::size_t kMaxExpressionDepth = 1'000;  // Each nested expansion may add a few levels.
inline constexpr std::size_t kMaxBlockDepth = 1'000;
inline constexpr std::size_t kMaxUseDepth = 200;
inline constexpr std::size_t kMaxPrototypeTokens = 500;
inline constexpr std::size_t kMaxSubstitutionDepth = 200;
inline constexpr std::size_t kMaxSubstitutedTokens = 2'000'000;
inline constexpr std::size_t kMaxSyntaxErrors = 100;

// Thrown where a bound is passed. The parser reports it and reads no further.
struct LimitPassed {
  enum class Kind : std::uint8_t {
    PhraseLength,
    ExpressionDepth,
    BlockDepth,
    UseDepth,
    Substitution,
    Errors
  };
  Kind kind;
  Location location;
};

void report(const LimitPassed& limit, Diagnostics& diagnostics);

// Counts one level of nesting while it lives.
class Nested {
 public:
  explicit Nested(std::size_t& depth) : depth_(depth) { ++depth_; }
  Nested(const Nested&) = delete;
  Nested& operator=(const Nested&) = delete;
  ~Nested() { --depth_; }

 private:
  std::size_t& depth_;
};

}  // namespace elapse::syntax
