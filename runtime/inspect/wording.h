// How the trace and the debugger speak of times, places and waits.
#pragma once

#include <string>
#include <string_view>

#include "runtime/inspect/table.h"

namespace elapse::rt {

inline const ElInspectedSite& inspected(const ElSite& site) {
  return reinterpret_cast<const ElInspectedSite&>(site);
}

// The innermost call from `at` outwards that is at a line of the modeller's; null if there is none.
ElAt modellersCall(ElAt at);
const ElSite* modellersSite(ElAt at, const ElSite* otherwise);

// "port.sim:12"; "-" for none.
std::string placeText(const ElSite* site);
// To ten digits.
std::string timeText(double time);
// With its control characters spelled out, so that a model's text stays on its line.
std::string printable(std::string_view text);

// What a notice that does not have control is doing: "works", and then " until 5".
struct Activity {
  std::string name;
  std::string detail;
};
Activity activityOf(const ElNotice& notice);

// After the model's own output so far. Throws if it can't be written.
void writeToStandardError(std::string_view text);

}  // namespace elapse::rt
