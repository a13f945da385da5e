// Where everything lies in an object. An attribute has one offset in all the classes that inherit it.
#pragma once

#include <unordered_map>

#include "compiler/link/conditions.h"
#include "compiler/link/specialisation.h"

namespace elapse {

// Of a variable or an array element.
std::int64_t storageBytes(Type type);
// Of its ElTally, ElAccumulator or ElHistogram.
std::int64_t storageBytes(const Collector& collector);
// Of its block for one element of an array, which has a word more if it accumulates.
std::int64_t elementStorageBytes(const Collector& collector);

class Layout {
 public:
  Layout(const Hierarchy& hierarchy, const ExposureToC& exposure, const Reach& reach,
         const Conditions& conditions, const Specialisation& specialisation);

  // Notices leave out the attributes that no code uses.
  [[nodiscard]] bool has(const Symbol& member) const { return offsets_.contains(&member); }
  // An attribute that is always zero, or never read, has an offset but no room.
  [[nodiscard]] bool hasRoom(const Variable& variable) const { return !roomless_.contains(&variable); }
  // Of an attribute, or of a collector of one.
  [[nodiscard]] std::int64_t offsetOf(const Symbol& member) const { return offsets_.at(&member); }
  // Of the ElWatch* of a watched attribute, or of a class whose objects' lives are watched.
  [[nodiscard]] std::int64_t watchOffsetOf(const Symbol& subject) const { return watchOffsets_.at(&subject); }
  // Where the attributes of a concrete class begin and end. A process's root frame follows them.
  [[nodiscard]] static std::int64_t beginOf(const Class& type);
  [[nodiscard]] std::int64_t endOf(const Class& type) const;

 private:
  // These place a class's own part at `begin`, and return its end.
  std::int64_t placeTightly(const Class& type, std::int64_t begin, const Hierarchy& hierarchy,
                            const Reach& reach, const Conditions& conditions,
                            const Specialisation& specialisation);
  std::int64_t placeForC(const Class& type, std::int64_t begin, const Hierarchy& hierarchy,
                         const Reach& reach);

  std::unordered_map<const Symbol*, std::int64_t> offsets_;
  std::unordered_map<const Symbol*, std::int64_t> watchOffsets_;
  std::unordered_map<const Class*, std::int64_t> ends_;
  std::unordered_set<const Variable*> roomless_;
};

}  // namespace elapse
