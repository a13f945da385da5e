#include "runtime/experiment/results.h"

#include <optional>
#include <unordered_map>

#include "runtime/run/failure.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

struct Results {
  std::vector<Result> inOrder;
  std::unordered_map<std::string, std::size_t> positions;
};

constinit std::optional<Results> results;

}  // namespace

void beginResults() { results = Results{}; }

void endResults() noexcept { results.reset(); }

const std::vector<Result>& reportedResults() { return results->inOrder; }

}  // namespace elapse::rt

using namespace elapse::rt;

void el_report(ElAt at, ElText* name, double value) {
  if (name == nullptr) fail(at, "`report` needs a name for its result, but the text is empty");
  const auto [entry, isNew] =
      results->positions.try_emplace(std::string(viewOf(name)), results->inOrder.size());
  if (isNew) results->inOrder.push_back({entry->first});
  results->inOrder[entry->second].value = value;
}
