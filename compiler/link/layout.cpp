#include "compiler/link/layout.h"

#include <algorithm>

#include "runtime/interface.h"

namespace elapse {
namespace {

constexpr std::int64_t kWord = 8;

std::int64_t roundUp(std::int64_t bytes, std::int64_t alignment) {
  return (bytes + alignment - 1) / alignment * alignment;
}

// Returns the offset, and moves `end` past it.
std::int64_t place(std::int64_t bytes, std::int64_t& end) {
  end = roundUp(end, std::min(bytes, kWord)) + bytes;
  return end - bytes;
}

bool needsRoom(const Variable& attribute, const Reach& reach, const Specialisation& specialisation) {
  // The runtime reads the subjects of statistics, and destroying an object reads the other two.
  if (!reach.usedCollectors(attribute).empty()) return true;
  if (specialisation.alwaysZero.contains(&attribute)) return false;
  return attribute.type.isCounted() || !attribute.destroyGuard.empty() ||
         !specialisation.neverRead.contains(&attribute);
}

}  // namespace

std::int64_t storageBytes(Type type) {
  if (type.is(Mode::Boolean)) return 1;
  if (type.is(Mode::Integer2)) return 2;
  return type.is(Mode::Integer4) || type.is(Mode::Real) || type.is(Mode::Alpha) ? 4 : kWord;
}

std::int64_t storageBytes(const Collector& collector) {
  if (collector.bounds != nullptr) return sizeof(ElHistogram);
  return collector.accumulates ? sizeof(ElAccumulator) : sizeof(ElTally);
}

std::int64_t elementStorageBytes(const Collector& collector) {
  return storageBytes(collector) + (collector.accumulates ? kWord : 0);
}

// A class's own part goes after all that any of its descendants has so far. That leaves gaps only where
// several parents meet.
Layout::Layout(const Hierarchy& hierarchy, const ExposureToC& exposure, const Reach& reach,
               const Conditions& conditions, const Specialisation& specialisation) {
  for (const Class* type : hierarchy.all()) {
    // In an open program, a foreign routine that sees the class may yet be declared.
    const bool isForC = reach.isOpen() || exposure.bearsOnStructs(*type);
    const Classes& heirs = isForC ? hierarchy.descendantsOf(*type) : reach.possibleClasses(*type);
    std::int64_t begin = beginOf(*type);
    for (const Class* heir : heirs) begin = std::max(begin, endOf(*heir));
    const std::int64_t end = isForC
                                 ? placeForC(*type, begin, hierarchy, reach)
                                 : placeTightly(*type, begin, hierarchy, reach, conditions, specialisation);
    if (end == begin) continue;
    for (const Class* heir : heirs) ends_[heir] = roundUp(end, kWord);
  }
}

std::int64_t Layout::placeTightly(const Class& type, std::int64_t begin, const Hierarchy& hierarchy,
                                  const Reach& reach, const Conditions& conditions,
                                  const Specialisation& specialisation) {
  std::int64_t end = begin;
  if (conditions.watchesLifeOf(type)) watchOffsets_[&type] = place(kWord, end);
  for (const Variable* attribute : hierarchy.attributesOf(type)) {
    if (type.isNotice() && !reach.isUsed(*attribute)) continue;
    if (!needsRoom(*attribute, reach, specialisation)) roomless_.insert(attribute);
    offsets_[attribute] = hasRoom(*attribute) ? place(storageBytes(attribute->type), end) : 0;
    if (conditions.interestIn(*attribute) != Interest::None) watchOffsets_[attribute] = place(kWord, end);
    if (attribute->type.isArray()) continue;
    for (const Collector* collector : reach.usedCollectors(*attribute)) {
      offsets_[collector] = place(storageBytes(*collector), end);
    }
  }
  return end;
}

// With room for all that any code might need, after the attributes.
std::int64_t Layout::placeForC(const Class& type, std::int64_t begin, const Hierarchy& hierarchy,
                               const Reach& reach) {
  std::int64_t end = begin;
  for (const Variable* attribute : hierarchy.attributesOf(type))
    offsets_[attribute] = place(storageBytes(attribute->type), end);
  watchOffsets_[&type] = place(kWord, end);
  for (const Variable* attribute : hierarchy.attributesOf(type)) {
    watchOffsets_[attribute] = place(kWord, end);
    if (attribute->type.isArray()) continue;
    for (const Collector* collector : hierarchy.collectorsOf(*attribute)) {
      const std::int64_t offset = place(storageBytes(*collector), end);
      if (reach.isUsed(*collector)) offsets_[collector] = offset;
    }
  }
  return end;
}

std::int64_t Layout::beginOf(const Class& type) { return type.isNotice() ? sizeof(ElNotice) : sizeof(ElRef); }

std::int64_t Layout::endOf(const Class& type) const {
  const auto found = ends_.find(&type);
  return found == ends_.end() ? beginOf(type) : found->second;
}

}  // namespace elapse
