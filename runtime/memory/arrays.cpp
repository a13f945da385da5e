#include <span>
#include <string>

#include "runtime/memory/blocks.h"
#include "runtime/memory/objects.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"
#include "runtime/timing/conditions.h"

using namespace elapse::rt;

namespace {

// Heads the blocks that one collector keeps for an array.
struct alignas(kBlockGrain) StatisticsHeader {
  std::size_t bytes;
  std::int64_t collector;
  StatisticsHeader* next;
  std::size_t histogramBytes;  // Of each block, if it starts with an ElHistogram; else 0.
};

std::size_t countOf(const ElArray& array) { return static_cast<std::size_t>(array.count); }

template <typename T>
std::span<T> elementsOf(const ElArray& array) {
  return {static_cast<T*>(array.data), countOf(array)};
}

void release(ElArray& array);

void releaseElements(const ElArray& array) {
  switch (array.elementKind) {
    case kElPlainElements: break;
    case kElTextElements:
      for (ElText* text : elementsOf<ElText*>(array)) el_text_release(text);
      break;
    case kElClosureElements:
      for (ElClosure* closure : elementsOf<ElClosure*>(array)) el_closure_release(closure);
      break;
    case kElRowElements:
      // A row may have been released already, under another name.
      for (const ElRef row : elementsOf<ElRef>(array)) {
        if (classOf(row) == kElArrayClass && isLive(row)) release(*slotAs<ElArray>(row));
      }
      break;
  }
}

void releaseHistograms(StatisticsHeader& header, std::size_t count) {
  auto* blocks = reinterpret_cast<char*>(&header + 1);
  for (std::size_t offset = 0; offset < count; ++offset) {
    const ElRef cells = reinterpret_cast<ElHistogram*>(blocks + offset * header.histogramBytes)->cells;
    if (isLive(cells)) release(*slotAs<ElArray>(cells));
  }
}

void release(ElArray& array) {
  el_object_free(array.self);
  releaseElements(array);
  if (array.watches != nullptr) releaseWatches(array);
  for (auto* header = static_cast<StatisticsHeader*>(array.statistics); header != nullptr;) {
    StatisticsHeader* next = header->next;
    if (header->histogramBytes != 0) releaseHistograms(*header, countOf(array));
    freeBlock(header, header->bytes);
    header = next;
  }
  freeBlock(array.data, countOf(array) * array.elementBytes);
}

[[noreturn]] void failEmpty(ElAt at, std::int64_t low, std::int64_t high, const char* subject) {
  const std::string size = low == 1 ? "with " + std::to_string(high) + " elements"
                                    : "from " + std::to_string(low) + " to " + std::to_string(high);
  fail(at, quoted(subject) + " cannot be reserved " + size + ": an array needs at least one element");
}

}  // namespace

ElRef el_array_new(ElAt at, std::int64_t low, std::int64_t high, std::int64_t elementBytes,
                   std::int64_t elementKind, std::int64_t shape, const char* subject) {
  if (high < low) failEmpty(at, low, high, subject);
  const std::size_t last = static_cast<std::size_t>(high) - static_cast<std::size_t>(low);
  const std::size_t count = last == SIZE_MAX ? last : last + 1;
  void* data = allocateZeroedBlock(at, bytesFor(count, static_cast<std::size_t>(elementBytes)));
  const ElRef reference = el_object_new(at, kElArrayClass);
  *slotAs<ElArray>(reference) = {.self = reference,
                                 .data = data,
                                 .low = low,
                                 .count = static_cast<std::int64_t>(count),
                                 .watches = nullptr,
                                 .statistics = nullptr,
                                 .reservedAt = el_shared.time,
                                 .shape = static_cast<std::uint32_t>(shape),
                                 .elementBytes = static_cast<std::uint8_t>(elementBytes),
                                 .elementKind = static_cast<ElElementKind>(elementKind)};
  return reference;
}

void el_array_release(ElAt at, ElRef reference, const char* subject) {
  if (reference == 0) return;
  if (classOf(reference) != kElArrayClass) el_fail_class(at, reference, subject, "array");
  if (!isLive(reference)) fail(at, "the array " + quoted(subject) + " has been released already");
  release(*slotAs<ElArray>(reference));
}

void* el_array_statistics(ElAt at, ElArray* array, std::int64_t collector, std::int64_t offset,
                          std::int64_t bytes, bool isHistogram) {
  auto* const first = static_cast<StatisticsHeader*>(array->statistics);
  StatisticsHeader* header = first;
  while (header != nullptr && header->collector != collector) header = header->next;
  if (header == nullptr) {
    const std::size_t whole = sizeof(StatisticsHeader) + countOf(*array) * static_cast<std::size_t>(bytes);
    header = new (allocateZeroedBlock(at, whole))
        StatisticsHeader{whole, collector, first, isHistogram ? static_cast<std::size_t>(bytes) : 0};
    array->statistics = header;
  }
  return reinterpret_cast<char*>(header + 1) + offset * bytes;
}
