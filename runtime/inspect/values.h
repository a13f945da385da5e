// Reading a running model's data, without changing anything that it can see.
#pragma once

#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "runtime/inspect/table.h"
#include "runtime/text/message.h"

namespace elapse::rt {

// What is wrong with a debugger's command. The run is none the worse for it.
struct Complaint : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <typename... Parts>
[[noreturn]] void complain(const Parts&... parts) {
  throw Complaint(joinParts(parts...));
}

struct Reference {
  ElRef value;
  bool operator==(const Reference&) const = default;
};

struct RoutineValue {
  const void* closure;
  bool operator==(const RoutineValue&) const = default;
};

// What has `rank` subscripts still to come.
struct Array {
  const ElDatum* datum;
  ElRef reference;
  std::int64_t rank;
  bool operator==(const Array&) const = default;
};

struct Members {
  const ElDatum* set;
  std::int64_t first;
  bool operator==(const Members&) const = default;
};

struct Cells {
  std::vector<double> counts;
  double low = 0;
  double width = 0;
  bool operator==(const Cells&) const = default;
};

using Datum =
    std::variant<std::int64_t, double, bool, std::string, Reference, RoutineValue, Array, Members, Cells>;

// `owner` is the address of the object or the ElCall that holds it; it is ignored for a global.
Datum readDatum(const ElDatum& datum, const void* owner);

// Null if it has not been reserved, or has been released.
const ElArray* headerOf(const Array& array);
// The subscript is in range.
Datum elementAt(const Array& array, std::int64_t subscript);

// References; or the numbers of permanent entities.
std::vector<Datum> membersOf(const Members& members);

}  // namespace elapse::rt
