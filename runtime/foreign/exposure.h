// What C can see of a program. The compiler writes this table, and every field is one word.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/interface.h"

extern "C" {

enum ElFieldKind : std::int64_t { kElWholeField, kElFractionalField, kElTextField };

// An attribute has an entry for each class that has it.
struct ElField {
  std::int64_t classNumber;
  std::int64_t offset;
  std::int64_t watchOffset;  // 0 if no condition reads it.
  const char* name;
  ElFieldKind kind;
  // Takes the value of its kind, and takes over the text. Null if only the model may assign it.
  void (*assign)(ElAt, ElRef object, std::int64_t whole, double fraction, ElText* text);
};

struct ElExposure {
  const ElField* fields;  // Ordered by class number and offset.
  std::int64_t fieldCount;
  const char* facts;
};
}

namespace elapse::rt {

// Facts are lines of "subject=description", about structs, their attributes and prototypes. A generated
// header puts its own, after this line, into all that is compiled with it.
inline constexpr std::string_view kFactsHeading = "elapse-header 1\n";
inline constexpr const char* kFactsSymbol = "elapse_header_facts";

// The subject of the first of a header's facts that is not true of the program.
std::optional<std::string> findStaleFact(std::string_view header, std::string_view program);

// Empty unless the running program has given one.
const ElExposure& currentExposure();
void forgetExposure() noexcept;

}  // namespace elapse::rt
