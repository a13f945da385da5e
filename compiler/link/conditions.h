// What the conditions of `wait until` can read, and whether testing them again is safe.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_set>

#include "compiler/link/reach.h"

namespace elapse {

// Why an operation has no place in a condition.
struct Objection {
  enum class Kind : std::uint8_t { Effect, Draw, RunState, Clock };
  Kind kind = Kind::Effect;
  std::string deed;  // Follows "a condition cannot".
  Location location;
};

// It judges the node alone, not its operands. The clock is allowed only where `clockSideOf` finds it.
std::optional<Objection> objectionTo(const Node& node);

// Which operand of a comparison is the clock, if it is one.
std::optional<std::size_t> clockSideOf(const Node& node);

// The class whose objects an Op::IsA accepts; null if it asks about an array.
const Class* classAskedBy(const Node& isA);

// Arrays are aliased freely, so they are watched by type.
using ArrayKind = std::tuple<Mode, int, const Class*>;
inline ArrayKind arrayKindOf(Type array) { return {array.mode, array.rank, array.referent}; }

enum class Interest : std::uint8_t { None, Changes, Observations };

class Conditions {
 public:
  Conditions(const Reach& reach, Diagnostics& diagnostics);

  // Reports what needs no whole program to be seen: also in code that nothing calls, or that has errors.
  static void checkInIsolation(const Program& program, Diagnostics& diagnostics);

  [[nodiscard]] Interest interestIn(const Variable& variable) const;
  [[nodiscard]] Interest interestInElements(Type array) const;
  // Whether a condition asks if an object of this very class still exists.
  [[nodiscard]] bool watchesLifeOf(const Class& type) const { return lives_.contains(&type); }
  // Whether what a condition reads can vary between events.
  [[nodiscard]] bool haveCrossings() const { return haveCrossings_; }

 private:
  class Analysis;

  Conditions() = default;

  std::unordered_map<const Variable*, Interest> variables_;
  std::map<ArrayKind, Interest> arrays_;
  std::unordered_set<const Class*> lives_;
  bool haveCrossings_ = false;
};

}  // namespace elapse
