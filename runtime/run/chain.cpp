// The call chain, and the text of a run-time error.
#include <string>
#include <vector>

#include "runtime/run/current.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constexpr std::int64_t kInnerCallsShown = 12;
constexpr std::int64_t kOuterCallsShown = 6;
constexpr int kDefinitionsShown = 8;

bool isShown(ElAt call) { return call->site != nullptr && call->site->isHidden == 0; }

ChainLink linkOf(const ElSite& site, bool isDefinition) {
  return {.file = site.file != nullptr ? site.file : "",
          .line = site.line,
          .routine = site.routine != nullptr ? site.routine : "",
          .isDefinition = isDefinition};
}

void addLinks(std::vector<ChainLink>& chain, const ElSite& site) {
  chain.push_back(linkOf(site, false));
  const ElSite* inside = site.inside;
  for (int shown = 0; inside != nullptr && shown < kDefinitionsShown; ++shown, inside = inside->inside) {
    chain.push_back(linkOf(*inside, true));
  }
}

std::string placeOf(const ChainLink& link) { return link.file + ':' + std::to_string(link.line); }

std::string describeChain(const std::vector<ChainLink>& chain) {
  std::string text;
  for (const ChainLink& link : chain) {
    text += link.isDefinition ? "    expanded from " : &link == &chain.front() ? "  in " : "  called from ";
    text += link.routine + " at " + placeOf(link) + '\n';
    if (link.omittedAfter > 0) text += "  ... " + std::to_string(link.omittedAfter) + " more calls ...\n";
  }
  return text;
}

}  // namespace

std::vector<ChainLink> chainOf(ElAt at) {
  std::int64_t depth = 0;
  for (ElAt call = at; call != nullptr; call = call->caller) depth += isShown(call) ? 1 : 0;
  const std::int64_t firstOuter = depth - kOuterCallsShown;
  const bool isLong = firstOuter > kInnerCallsShown + 1;

  std::vector<ChainLink> chain;
  std::int64_t position = 0;
  for (ElAt call = at; call != nullptr; call = call->caller) {
    if (!isShown(call)) continue;
    if (isLong && position >= kInnerCallsShown && position < firstOuter) {
      ++chain.back().omittedAfter;
    } else {
      addLinks(chain, *call->site);
    }
    ++position;
  }
  // A library's own process has no line of the modeller's above it, but one started the simulation.
  if (chain.empty() && timing.startedAt != nullptr && at != timing.startedAt)
    return chainOf(timing.startedAt);
  if (chain.empty() && at != nullptr && at->site != nullptr) addLinks(chain, *at->site);
  return chain;
}

std::string describe(const Outcome& outcome) {
  const std::string place = outcome.chain.empty() ? "" : placeOf(outcome.chain.front()) + ": ";
  return place + "error: " + outcome.cause + "\n  at simulation time " + shortestNumeral(outcome.time) +
         '\n' + describeChain(outcome.chain);
}

}  // namespace elapse::rt
