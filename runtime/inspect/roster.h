// The names of a run's processes, events and objects: "Ship#3" is the third of its kind.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/inspect/table.h"

namespace elapse::rt {

// A notice, from its first scheduling to its end.
struct Process {
  ElRef reference = 0;
  std::string kind;
  std::string name;
  ElRef object = 0;
  std::string objectName;
  // Where it waits, or until it starts, where it was scheduled.
  const ElSite* site = nullptr;
  // For a process of the library's, where the modeller made the object that it works on. It stands in for
  // `site`.
  const ElSite* home = nullptr;
  double since = 0;  // When it last gave up control.
  std::uint64_t serial = 0;
  bool hasStarted = false;
  bool awaitsSignal = false;
  bool isPooled = false;  // Its object names it, and it stands for a new event after each `suspend`.
  bool isTraced = false;
};

class Roster {
 public:
  Roster(const ElProgram& program, const ElInspection& inspection)
      : program_(program), inspection_(inspection) {}

  // May run the method `Traced_As` of its object.
  Process& enrol(ElAt at, const ElNotice& notice);
  Process* find(ElRef notice);
  void remove(ElRef notice) { processes_.erase(notice); }
  // In the order of their enrolment.
  std::vector<const Process*> processes() const;
  void noteCreation(ElRef object, const ElSite* site);

  // Of any value that `isReference` accepts.
  std::string nameOf(ElRef reference) const;
  // Followed by its attribute `Name`, if it has one: Ship#3 "Ada".
  std::string titleOf(ElRef reference) const;
  // Whether an integer names a slot of an object or a notice, live or not.
  bool isReference(std::int64_t value) const;
  // 0 if nothing that is live has this name.
  ElRef named(std::string_view name) const;

  // A `pattern` is case folded. It is a kind of process or a class, with or without a number.
  bool matches(const Process& process, std::string_view pattern) const;
  // Why it matches no name that is known so far; "" if it does.
  std::string objectionTo(std::string_view pattern) const;
  bool isKindOfProcess(std::string_view name) const;
  // Whether some names are known only as the model runs.
  bool hasComputedNames() const;
  std::size_t longestKind() const;

 private:
  struct Numbered {
    ElRef reference;
    std::uint64_t number;
    const ElSite* site;
  };

  std::string givenNameOf(ElRef object) const;
  std::vector<std::string> knownKinds() const;

  const ElProgram& program_;
  const ElInspection& inspection_;
  std::unordered_map<ElRef, Process> processes_;
  std::unordered_map<std::uint32_t, Numbered> objects_;  // By slot, so there are never more than slots.
  std::map<std::string, std::uint64_t> counts_;
  std::uint64_t enrolled_ = 0;
};

}  // namespace elapse::rt
