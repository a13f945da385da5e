#include "runtime/experiment/precision.h"

#include <algorithm>

#include "runtime/experiment/usage_error.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {

const std::string* PrecisionGoal::firstUnreported() const {
  const std::vector<Summary::Measure>& measures = summary_.measures();
  for (const std::string& name : chosen_) {
    if (std::ranges::find(measures, name, &Summary::Measure::name) == measures.end()) return &name;
  }
  return nullptr;
}

double PrecisionGoal::excess() const {
  return lacksChosenResult() ? 0 : summary_.widest(chosen_).share / share_;
}

void PrecisionGoal::requireChosenResults(std::uint64_t replications) const {
  const std::string* name = firstUnreported();
  if (name == nullptr) return;
  std::vector<std::string> known;
  for (const Summary::Measure& measure : summary_.measures()) known.push_back(measure.name);
  const std::string nearest = nearestName(*name, known);
  refuse("`--precision-of` names `", *name, "`, which none of the first ", replications,
         " replications reported", nearest.empty() ? "" : "; did you mean `" + nearest + "`?");
}

std::string PrecisionGoal::remark(std::uint64_t replications) const {
  if (excess() <= 1)
    return joinParts("Every ", chosen_.empty() ? "" : "chosen ", "interval is within the precision of ",
                     share_, ".");
  return joinParts("The precision of ", share_, " was not reached: `", summary_.widest(chosen_).measure->name,
                   "` is still too wide at the cap of ", replications,
                   " replications. `--replications` sets another cap",
                   chosen_.empty() ? ", and `--precision-of` chooses the results." : ".");
}

}  // namespace elapse::rt
