// How the debugger shows values.
#pragma once

#include "runtime/inspect/evaluator.h"

namespace elapse::rt {

class Presenter {
 public:
  static constexpr std::size_t kFewItems = 10;

  Presenter(const Symbols& symbols, const Roster& roster) : symbols_(symbols), roster_(roster) {}

  // On one line, with at most that many elements or members.
  std::string brief(const Datum& value, std::size_t most = kFewItems) const;
  // "Name = value", with lines for the attributes of an object, the members of a set or the cells of a
  // histogram.
  std::string full(const std::string& name, const Datum& value) const;
  // A line for each local, and for each attribute of the routine's object.
  std::string locals(const Viewpoint& viewpoint) const;
  std::string globals() const;

 private:
  ElRef liveObjectIn(const Datum& value) const;
  std::string referenceText(ElRef reference) const;
  std::string elements(const Array& array, std::size_t& allowance) const;
  std::vector<std::string> attributes(ElRef object) const;
  std::string memberLines(const Members& members) const;

  const Symbols& symbols_;
  const Roster& roster_;
};

}  // namespace elapse::rt
