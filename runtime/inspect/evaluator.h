// Gives the debugger's expressions their values, by the language's rules for names and implied subscripts.
#pragma once

#include "runtime/inspect/expression.h"
#include "runtime/inspect/roster.h"

namespace elapse::rt {

// From where names are looked up. Any part may be missing.
struct Viewpoint {
  // With the object of the routine at `call`.
  static Viewpoint at(ElAt call, const Process* process);
  const ElScope* scope() const;

  ElAt call = nullptr;
  ElRef object = 0;
  ElRef process = 0;
};

// Its methods throw a Complaint.
class Evaluator {
 public:
  Evaluator(const Symbols& symbols, const Roster& roster, Viewpoint viewpoint)
      : symbols_(symbols), roster_(roster), viewpoint_(viewpoint) {}

  Datum evaluate(const Expression& expression) const;
  bool holds(const Expression& condition) const;
  double number(const Expression& expression) const;
  // 0 unless it refers to an object or a notice, as an integer does in SIMSCRIPT II.5.
  ElRef referentOf(const Datum& value) const;

  // Complains of any name that could never be found in this scope. Returns whether a local is among them,
  // other than the routine's object.
  bool checkNames(const Expression& expression, const ElScope* scope) const;

 private:
  Datum valueOfName(const Expression& named) const;
  const ElDatum* globalAmong(const Symbols::Data& data) const;
  std::optional<Datum> attributeAmong(const Symbols::Data& data, ElRef object) const;
  std::optional<Datum> impliedAttributeAmong(const Symbols::Data& data) const;
  Datum apply(const Expression& application) const;
  Datum subscripted(const Datum& whole, const std::string& spelling, const Expression& subscript) const;
  Datum operate(const Expression& operation) const;
  bool compare(const Expression& relation) const;

  const Symbols& symbols_;
  const Roster& roster_;
  Viewpoint viewpoint_;
};

}  // namespace elapse::rt
