#include "runtime/inspect/roster.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "runtime/inspect/wording.h"
#include "runtime/memory/arena.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

// "Ship'Visit/fork" also answers to "Ship'Visit", "Visit/fork", "Visit" and "Ship".
std::vector<std::string_view> aliasesOf(std::string_view kind) {
  const std::string_view parent = kind.substr(0, kind.find('/'));
  const std::size_t method = parent.find('\'') + 1;
  return {kind, kind.substr(method), parent, parent.substr(method), parent.substr(0, parent.find('\''))};
}

}  // namespace

Process& Roster::enrol(ElAt at, const ElNotice& notice) {
  const ElInspectedClass& type = inspection_.classes[classOf(notice.self)];
  Process process;
  process.reference = notice.self;
  process.kind = type.name;
  process.serial = ++enrolled_;
  if (type.objectOffset != 0)
    std::memcpy(&process.object, reinterpret_cast<const char*>(&notice) + type.objectOffset, sizeof(ElRef));
  const auto tracedAs =
      isLive(process.object) ? inspection_.classes[classOf(process.object)].tracedAs : nullptr;
  if (tracedAs != nullptr && notice.origin >= 0) {
    ElText* name = tracedAs(at, process.object);
    process.kind = printable(el_text_bytes(name));
    el_text_release(name);
    process.isPooled = true;
  } else if (process.object != 0) {
    process.objectName = titleOf(process.object);
    const auto made = objects_.find(slotOf(process.object));
    if (type.isLibrarys != 0 && made != objects_.end()) process.home = made->second.site;
    // The modeller knows the library's object, and not its class.
    const std::string given = type.isLibrarys != 0 ? givenNameOf(process.object) : "";
    if (const std::size_t method = process.kind.find('\''); !given.empty() && method != std::string::npos)
      process.kind.replace(0, method, given);
  }
  process.name = joinParts(process.kind, "#", ++counts_[process.kind]);
  return processes_[notice.self] = std::move(process);
}

Process* Roster::find(ElRef notice) {
  const auto found = processes_.find(notice);
  return found == processes_.end() ? nullptr : &found->second;
}

std::vector<const Process*> Roster::processes() const {
  std::vector<const Process*> all;
  for (const auto& [reference, process] : processes_) {
    if (isLive(reference)) all.push_back(&process);
  }
  std::ranges::sort(all, {}, &Process::serial);
  return all;
}

void Roster::noteCreation(ElRef object, const ElSite* site) {
  objects_[slotOf(object)] = {object, ++counts_[classNameOf(object)], site};
}

std::string Roster::givenNameOf(ElRef object) const {
  const std::int64_t offset = isLive(object) ? inspection_.classes[classOf(object)].nameOffset : 0;
  if (offset == 0) return "";
  return printable(el_text_bytes(*reinterpret_cast<ElText**>(slotAs<char>(object) + offset)));
}

std::string Roster::titleOf(ElRef reference) const {
  const std::string given = givenNameOf(reference);
  return given.empty() ? nameOf(reference) : joinParts(nameOf(reference), " \"", given, "\"");
}

std::string Roster::nameOf(ElRef reference) const {
  if (const auto process = processes_.find(reference); process != processes_.end())
    return process->second.name;
  if (isNotice(reference)) {
    return withArticle(inspection_.classes[classOf(reference)].name) +
           (isLive(reference) ? " that is not scheduled" : " that has ended");
  }
  const auto object = objects_.find(slotOf(reference));
  if (object == objects_.end() || object->second.reference != reference)
    return joinParts("a destroyed ", classNameOf(reference));
  return joinParts(isLive(reference) ? "" : "the destroyed ", classNameOf(reference), "#",
                   object->second.number);
}

bool Roster::isReference(std::int64_t value) const {
  return classOf(value) >= kElFirstModelClass && classOf(value) < program_.classCount &&
         slotMap.has(slotOf(value)) && (el_shared.heap[slotOf(value)] & kClassBits) == (value & kClassBits);
}

ElRef Roster::named(std::string_view name) const {
  const std::string folded = foldCase(name);
  const std::string_view kind = std::string_view(folded).substr(0, folded.rfind('#'));
  const std::string_view number = std::string_view(folded).substr(kind.size());
  for (const auto& [slot, object] : objects_) {
    if (isLive(object.reference) && number == joinParts("#", object.number) &&
        foldCase(classNameOf(object.reference)) == kind)
      return object.reference;
  }
  for (const Process* process : processes()) {
    if (!process->name.ends_with(number)) continue;
    const std::string own = foldCase(process->kind);
    if (own == kind || aliasesOf(own)[1] == kind) return process->reference;
  }
  return 0;
}

bool Roster::matches(const Process& process, std::string_view pattern) const {
  if (pattern.find('#') != std::string_view::npos) {
    const std::string name = foldCase(process.name);
    return name == pattern || aliasesOf(name)[1] == pattern ||
           foldCase(process.objectName.substr(0, process.objectName.find(" \""))) == pattern;
  }
  const std::string kind = foldCase(process.kind);
  if (std::ranges::count(aliasesOf(kind), pattern) > 0) return true;
  if (process.object == 0) return false;
  const ElInspectedClass& type = inspection_.classes[classOf(process.object)];
  return std::ranges::any_of(std::span(type.ancestors, static_cast<std::size_t>(type.ancestorCount)),
                             [&](const ElAncestor& ancestor) { return foldCase(ancestor.name) == pattern; });
}

std::vector<std::string> Roster::knownKinds() const {
  std::vector<std::string> kinds;
  for (const auto& [kind, count] : counts_) {
    for (const std::string_view alias : aliasesOf(kind)) kinds.emplace_back(alias);
  }
  for (std::int64_t number = kElFirstModelClass; number < program_.classCount; ++number) {
    const ElInspectedClass& type = inspection_.classes[number];
    if (program_.classes[number].create == nullptr) continue;
    for (const std::string_view alias : aliasesOf(type.name)) kinds.emplace_back(alias);
    if (program_.classes[number].kind != kElObjectClass) continue;
    for (std::int64_t index = 0; index < type.ancestorCount; ++index)
      kinds.emplace_back(type.ancestors[index].name);
  }
  return kinds;
}

std::string Roster::objectionTo(std::string_view pattern) const {
  const std::string_view kind = pattern.substr(0, pattern.find('#'));
  if (kind.size() < pattern.size()) {
    const std::string_view number = pattern.substr(kind.size() + 1);
    if (number.empty() || number.front() == '0' || !std::ranges::all_of(number, isDigit))
      return joinParts("a number from 1 up must follow the `#` in `", printable(pattern), "`");
  }
  const std::vector<std::string> kinds = knownKinds();
  if (std::ranges::count(kinds, foldCase(kind), foldCase) > 0) return "";
  const std::string nearest = nearestName(kind, kinds);
  return joinParts("the model has no class or process `", printable(kind), "`",
                   nearest.empty() ? "" : "; did you mean `" + nearest + "`?");
}

bool Roster::isKindOfProcess(std::string_view name) const {
  for (std::int64_t number = kElFirstModelClass; number < program_.classCount; ++number) {
    const std::string kind = foldCase(inspection_.classes[number].name);
    const bool isNamed = kind == foldCase(name) || aliasesOf(kind)[1] == foldCase(name);
    if (isNamed && program_.classes[number].kind != kElObjectClass) return true;
  }
  return false;
}

bool Roster::hasComputedNames() const {
  for (std::int64_t number = kElFirstModelClass; number < program_.classCount; ++number) {
    const ElInspectedClass& type = inspection_.classes[number];
    const bool isMade = program_.classes[number].create != nullptr;
    if (type.tracedAs != nullptr || (isMade && type.isLibrarys != 0 && type.objectOffset != 0)) return true;
  }
  return false;
}

std::size_t Roster::longestKind() const {
  constexpr std::size_t kUsualForComputed = 16;
  std::size_t longest = hasComputedNames() ? kUsualForComputed : 0;
  for (std::int64_t number = kElFirstModelClass; number < program_.classCount; ++number) {
    if (program_.classes[number].kind != kElObjectClass)
      longest = std::max(longest, std::strlen(inspection_.classes[number].name));
  }
  return longest;
}

}  // namespace elapse::rt
