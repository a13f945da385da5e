// The checked form of code: a small typed tree. Sets, loops, formats, scheduling and implied subscripts have
// all been spelled out in it, so later passes know only these operations.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/check/type.h"
#include "compiler/source/location.h"

namespace elapse {

struct Symbol;

enum class RuntimeFunction : std::uint16_t {
#define EL_FUNCTION(effect, result, name, parameters) name,
#include "runtime/interface.def"
#undef EL_FUNCTION
};

// Operands are evaluated from left to right. `text` is the modeller's spelling wherever a check can fail.
enum class Op : std::uint8_t {
  // ---- Constants ----
  Integer,  // Also a boolean, an alpha, and the zero of any reference, array or subprogram.
  Real,
  Text,

  // ---- Places ----
  Variable,  // `symbol`. An attribute has its object as operand, and `text` spells that object.
  Element,   // (array, subscript); `text` spells the array.
  Previous,  // Inside the value of an Assign: what its place holds, without evaluating the place again.

  // ---- Values ----
  // Whole <-> fractional (rounded), narrowing (range checked), alpha <-> whole, alpha <-> text, reference to
  // reference (class checked if need be; null passes), reference or array <-> integer or pointer (checked).
  Convert,
  Negate,  // These four are checked for overflow on integers; both operands have the node's type.
  Add,
  Subtract,
  Multiply,
  Divide,  // Doubles; checked for zero.
  Equal,   // Both operands are whole (also boolean, alpha, reference, array, subprogram) or both fractional.
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  And,  // Short-circuit.
  Or,
  Not,
  Clock,
  ArrayCount,  // (array); 0 if it is not reserved, an error if it was released.
  ArrayLow,    // (array); 1 if it is not reserved.
  IsA,  // (reference): is it live and of the class `symbol` or a descendant? With no symbol, just live.
  NoticeRank,      // ElClass::rank of the class `symbol`.
  AddressOf,       // (place), as an integer: for the runtime, and to tell the owners of sets apart.
  RoutineAddress,  // `symbol`, as an ElPrecedes.
  Statistic,       // (place): `symbol` is the Collector and `integer` the ElStatistic. A histogram gives its
                   // cells.
  Create,          // An object of the class `symbol`, zeroed, after its Creating hooks (parents first).
  NewArray,        // (low, high): one dimension of the node's type.
  Bind,  // A value of the routine `symbol`, with its first arguments bound. `integer`: is it dispatched?

  // ---- Calls: the given values, then one local for each yielded one, all of exactly the declared types ----
  Call,       // `symbol`. An object method is given its object first; the callee needn't find it live.
  Dispatch,   // The override of the method `symbol` for the class of the first operand, which must be live.
  CallValue,  // (routine value, ...); `integer` counts the given values. They and the result are converted to
              // what
              // the routine takes; a routine that doesn't fit, or none, is a run-time error.
  Runtime,    // `integer` is the RuntimeFunction. A Text constant also serves as a `const char*`.
  Hooks,      // Calls each hook of the HookEvent `integer` on `symbol`. For a class, that is each hook on the
              // class of the first operand's object or on an ancestor.

  // ---- Statements ----
  Block,   // With a type, it has the value of its last operand. No jump leaves or enters such a block.
  If,      // (condition, then [, else]); with a type, the value of the branch taken.
  Assign,  // (place, value of the place's type). Feeds collectors, wakes sleepers, then runs Changing hooks.
  Label,   // `integer` numbers it within its routine.
  GoTo,    // May leave a Protect, and never enters one or leaves its last part.
  Poll,    // On a back edge. `integer` is 1 in a counted loop, which is polled only in a definition's body.
  Return,  // ([value]). Reaching the end returns too; the checker has put a failure at the end of a function.
  Destroy,  // (reference): Destroying hooks (children first), guards, sleepers, counted attributes, the slot.
  Reset,    // (place): restarts its collectors; only those qualified by `text`, if that is set.
  WaitUntil,  // (condition, description)
  Protect,    // (body, last part)
};

struct Node {
  Op op = Op::Block;
  // Its check cannot fail: an attribute's object is a slot of the class, a Convert fits, an Add cannot
  // overflow.
  bool isTrusted = false;
  bool isStatement = false;  // It is all of one statement of the source, so a debugger can stop before it.
  Type type = {};
  Location location = {};
  const Symbol* symbol = nullptr;
  std::int64_t integer = 0;
  double real = 0;
  std::string text = {};
  std::vector<Node> operands = {};
};

template <class Visit>
void forEachNode(const Node& node, const Visit& visit) {
  visit(node);
  for (const Node& operand : node.operands) forEachNode(operand, visit);
}

}  // namespace elapse
