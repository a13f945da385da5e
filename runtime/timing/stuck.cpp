// The note on processes that are still waiting when the timing routine runs dry.
#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "runtime/memory/arena.h"
#include "runtime/run/services.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kGroupsShown = 20;

// Processes of one kind that wait for the same thing at the same place.
struct Group {
  std::string place;
  std::string process;
  std::string description;
  bool isOnCondition;
  std::size_t count;
};

std::vector<const ElNotice*> stuckProcesses() {
  std::vector<const ElNotice*> stuck;
  for (const ElProcessExtras* extras = timing.extras; extras != nullptr; extras = extras->next) {
    if (extras->notice->state == kSleeping) stuck.push_back(extras->notice);
  }
  // No list holds the blocked ones, since keeping it would slow every wait for a resource.
  const std::size_t total = stuck.size() + static_cast<std::size_t>(timing.blockedCount);
  for (std::uint64_t word = 0; word < slotMap.words && stuck.size() < total; ++word) {
    if (!slotMap.has(word) || !isNotice(el_shared.heap[word])) continue;
    const ElNotice* notice = slotAs<ElNotice>(el_shared.heap[word]);
    if (notice->state == kBlocked) stuck.push_back(notice);
  }
  std::ranges::sort(stuck, {}, &ElNotice::order);
  return stuck;
}

Group groupOf(const ElNotice& notice) {
  ElAt call = &notice.top->call;
  while (call != nullptr && (call->site == nullptr || call->site->isHidden != 0)) call = call->caller;
  return {.place = call != nullptr ? call->site->file + (':' + std::to_string(call->site->line)) + ": " : "",
          .process = classOfNotice(notice).name,
          .description = descriptionOfWait(notice),
          .isOnCondition = notice.state == kSleeping,
          .count = 1};
}

std::string lineFor(const Group& group) {
  std::string line = "  " + group.place;
  line += group.count == 1 ? group.process + " waits"
                           : std::to_string(group.count) + ' ' + group.process + " processes wait";
  if (!group.description.empty()) return line + " for " + group.description + '\n';
  return line + (group.isOnCondition ? " until a condition holds\n" : " to be woken\n");
}

}  // namespace

std::string descriptionOfWait(const ElNotice& notice) {
  if (notice.state != kBlocked) return el_text_bytes(notice.extras->description);
  const std::uint32_t subscript = notice.links[kSubscriptOfReason];
  return el_text_bytes(reasonOfBlocked(notice)) +
         (subscript != 0 ? " number " + std::to_string(subscript) : "");
}

void reportStuckProcesses() {
  const std::vector<const ElNotice*> stuck = stuckProcesses();
  if (stuck.empty()) return;
  std::vector<Group> groups;
  std::size_t unlisted = 0;
  for (const ElNotice* notice : stuck) {
    Group group = groupOf(*notice);
    const auto same = std::ranges::find_if(groups, [&](const Group& other) {
      return other.place == group.place && other.process == group.process &&
             other.description == group.description;
    });
    if (same != groups.end()) {
      ++same->count;
    } else if (groups.size() < kGroupsShown) {
      groups.push_back(std::move(group));
    } else {
      ++unlisted;
    }
  }

  std::string note = "note: the simulation ended at time " + shortestNumeral(el_shared.time) + " with " +
                     std::to_string(stuck.size()) + (stuck.size() == 1 ? " process" : " processes") +
                     " still waiting\n";
  for (const Group& group : groups) note += lineFor(group);
  if (unlisted > 0) note += "  and " + std::to_string(unlisted) + " more\n";
  flushServices();
  std::fwrite(note.data(), 1, note.size(), stderr);
}

}  // namespace elapse::rt
