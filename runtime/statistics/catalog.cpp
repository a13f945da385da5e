#include "runtime/statistics/catalog.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>
#include <unordered_map>
#include <utility>

#include "runtime/memory/arena.h"
#include "runtime/memory/objects.h"

namespace elapse::rt {
namespace {

// A result or a series for each element of a larger array would bury the rest.
constexpr std::int64_t kMostNamedElements = 100;

constinit ElCatalog catalog{};
// By slot, so that there are never more entries than slots.
constinit std::optional<std::unordered_map<std::uint32_t, HistogramScale>> scales;

template <typename T>
T load(const void* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

// NOLINTNEXTLINE(performance-no-int-to-ptr): the table holds addresses and offsets in the same fields.
void* addressOf(std::intptr_t base, std::intptr_t offset) { return reinterpret_cast<void*>(base + offset); }

// The description is an ElCollector or an ElGlobalNumber.
double valueAt(const void* address, const auto& description) {
  if (description.isFractional != 0)
    return description.valueBytes == sizeof(float) ? load<float>(address) : load<double>(address);
  switch (description.valueBytes) {
    case 1: return load<std::uint8_t>(address);
    case 2: return load<std::int16_t>(address);
    case 4: return load<std::int32_t>(address);
    default: return static_cast<double>(load<std::int64_t>(address));
  }
}

ElArray* arrayAt(const void* address) {
  const auto reference = load<ElRef>(address);
  return reference != 0 && isLive(reference) ? slotAs<ElArray>(reference) : nullptr;
}

void* elementOf(const ElArray& array, std::int64_t offset) {
  return static_cast<char*>(array.data) + offset * array.elementBytes;
}

// An element's block is made on first use. As in generated code, a last word in that of an accumulator says
// whether its clock has been set to when the array was reserved.
void* blockOfElement(ElAt at, const ElCollector& collector, ElArray& array, std::int64_t offset) {
  void* block = el_array_statistics(at, &array, collector.block, offset, collector.elementBlockBytes,
                                    collector.isHistogram != 0);
  if (collector.accumulates == 0) return block;
  std::int64_t& isStarted =
      static_cast<std::int64_t*>(block)[collector.elementBlockBytes / sizeof(ElRef) - 1];
  if (std::exchange(isStarted, 1) != 0) return block;
  if (collector.isHistogram != 0) {
    static_cast<ElHistogram*>(block)->last = array.reservedAt;
  } else {
    el_accumulate_start(static_cast<ElAccumulator*>(block), array.reservedAt);
  }
  return block;
}

void reset(const ElCollector& collector, void* block) {
  if (collector.isHistogram != 0) {
    el_histogram_reset(static_cast<ElHistogram*>(block));
  } else if (collector.accumulates != 0) {
    el_accumulate_start(static_cast<ElAccumulator*>(block), el_shared.time);
  } else {
    *static_cast<ElTally*>(block) = {};
  }
}

using BlockAction = std::function<void(const ElCollector&, void* block)>;

void actOnElements(ElAt at, const ElCollector& collector, const void* address, std::int64_t rank,
                   const BlockAction& act) {
  ElArray* array = arrayAt(address);
  for (std::int64_t offset = 0; array != nullptr && offset < array->count; ++offset) {
    if (rank > 1) {
      actOnElements(at, collector, elementOf(*array, offset), rank - 1, act);
    } else {
      act(collector, blockOfElement(at, collector, *array, offset));
    }
  }
}

// `base` is the address of an object, or 0 for the globals.
void actOnOwner(ElAt at, std::int64_t classNumber, std::intptr_t base, const BlockAction& act) {
  const std::span all(catalog.collectors, static_cast<std::size_t>(catalog.collectorCount));
  for (const ElCollector& collector :
       std::ranges::equal_range(all, classNumber, {}, &ElCollector::classNumber)) {
    if (collector.rank == 0) {
      act(collector, addressOf(base, collector.block));
    } else {
      actOnElements(at, collector, addressOf(base, collector.subject), collector.rank, act);
    }
  }
}

void actOnAll(ElAt at, const BlockAction& act) {
  actOnOwner(at, 0, 0, act);
  constexpr std::uint64_t kBits = 64;
  for (std::uint64_t first = 0; first < slotMap.words; first += kBits) {
    for (std::uint64_t marks = slotMap.bits[first / kBits]; marks != 0; marks &= marks - 1) {
      std::int64_t* slot = el_shared.heap + first + std::countr_zero(marks);
      if (*slot > 0) actOnOwner(at, classOf(*slot), reinterpret_cast<std::intptr_t>(slot), act);
    }
  }
}

// Stops counting once there are too many.
std::int64_t countElements(const void* address, std::int64_t rank) {
  const ElArray* array = arrayAt(address);
  if (array == nullptr) return 0;
  if (rank == 1 || array->count > kMostNamedElements) return array->count;
  std::int64_t count = 0;
  for (std::int64_t offset = 0; offset < array->count && count <= kMostNamedElements; ++offset)
    count += countElements(elementOf(*array, offset), rank - 1);
  return count;
}

void visitElements(const ElCollector& collector, const void* address, std::int64_t rank,
                   const std::string& opening,
                   const std::function<void(const std::string&, Collected)>& visit) {
  ElArray* array = arrayAt(address);
  for (std::int64_t offset = 0; array != nullptr && offset < array->count; ++offset) {
    const std::string subscripts = opening + std::to_string(array->low + offset);
    const void* element = elementOf(*array, offset);
    if (rank > 1) {
      visitElements(collector, element, rank - 1, subscripts + ",", visit);
    } else {
      visit(subscripts + ")",
            {blockOfElement(nullptr, collector, *array, offset), valueAt(element, collector)});
    }
  }
}

}  // namespace

double valueOf(const ElGlobalNumber& number) { return valueAt(number.address, number); }

const ElCatalog& currentCatalog() { return catalog; }

void forgetStatistics() noexcept {
  catalog = {};
  scales.reset();
}

void resetAllStatistics(ElAt at) { actOnAll(at, reset); }

void moveStatisticsInTime(ElAt at, double by) {
  if (catalog.collectorCount == 0) return;
  actOnAll(at, [by](const ElCollector& collector, void* block) {
    if (collector.accumulates == 0) return;
    if (collector.isHistogram != 0) {
      static_cast<ElHistogram*>(block)->last += by;
    } else {
      static_cast<ElAccumulator*>(block)->start += by;
      static_cast<ElAccumulator*>(block)->last += by;
    }
  });
}

void visitGlobal(const ElCollector& collector,
                 const std::function<void(const std::string& subscripts, Collected)>& visit) {
  const void* subject = addressOf(0, collector.subject);
  if (collector.rank == 0) {
    visit("", {addressOf(0, collector.block), valueAt(subject, collector)});
  } else if (countElements(subject, collector.rank) <= kMostNamedElements) {
    visitElements(collector, subject, collector.rank, "(", visit);
  }
}

void noteHistogram(const ElHistogram& histogram) {
  if (!scales) scales.emplace();
  (*scales)[slotOf(histogram.cells)] = {histogram.low, histogram.width};
}

std::optional<HistogramScale> scaleOf(ElRef cells) {
  if (!scales || !isLive(cells)) return std::nullopt;
  const auto found = scales->find(slotOf(cells));
  return found == scales->end() ? std::nullopt : std::optional(found->second);
}

}  // namespace elapse::rt

void el_use_catalog(const ElCatalog* catalog) { elapse::rt::catalog = *catalog; }
