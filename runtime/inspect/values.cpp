#include "runtime/inspect/values.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "runtime/memory/objects.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

template <typename T>
T peek(const void* address) {
  T value;
  std::memcpy(static_cast<void*>(&value), address, sizeof(T));  // NOLINT(bugprone-sizeof-expression)
  return value;
}

void* locationIn(const void* owner, std::intptr_t place) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the table holds addresses and offsets in the same fields.
  return reinterpret_cast<void*>(reinterpret_cast<std::intptr_t>(owner) + place);
}

std::int64_t wholeAt(const void* address, std::int64_t bytes) {
  switch (bytes) {
    case 1: return peek<std::uint8_t>(address) & 1U;
    case 2: return peek<std::int16_t>(address);
    case 4: return peek<std::int32_t>(address);
    default: return peek<std::int64_t>(address);
  }
}

double numberAt(const ElDatum& datum, const void* address) {
  if (datum.mode != kElFractionalDatum) return static_cast<double>(wholeAt(address, datum.bytes));
  return datum.bytes == sizeof(float) ? peek<float>(address) : peek<double>(address);
}

Datum scalarAt(const ElDatum& datum, const void* address) {
  const std::int64_t whole = wholeAt(address, datum.bytes);
  switch (datum.mode) {
    case kElWholeDatum: return whole;
    case kElFractionalDatum: return numberAt(datum, address);
    case kElBooleanDatum: return whole != 0;
    case kElTextDatum: return std::string(viewOf(peek<const ElText*>(address)));
    case kElReferenceDatum: return Reference{whole};
    case kElRoutineDatum: return RoutineValue{peek<const void*>(address)};
    case kElFlagDatum: return std::int64_t{whole != 0 ? 1 : 0};
    case kElAlphaDatum: break;
  }
  std::string character;
  if (whole != 0)
    appendCharacter(character, isCodePoint(whole) ? static_cast<char32_t>(whole) : kReplacementCharacter);
  return character;
}

// The time since the last change is added as the model's own reading would add it, and then taken back.
Cells cellsOf(const ElDatum& datum, ElHistogram histogram, double held) {
  if (histogram.cells == 0 || !isLive(histogram.cells)) return {};
  const ElArray& array = *slotAs<ElArray>(histogram.cells);
  const auto count = static_cast<std::size_t>(array.count);
  if (datum.accumulates == 0) {
    const auto* counts = static_cast<const std::int64_t*>(array.data);
    return {{counts, counts + count}, histogram.low, histogram.width};
  }
  auto* times = static_cast<double*>(array.data);
  Cells cells{{times, times + count}, histogram.low, histogram.width};
  if (!std::isnan(held)) el_histogram_hold(nullptr, &histogram, held);
  std::swap_ranges(times, times + count, cells.counts.begin());
  return cells;
}

// `unstartedSince` is set for an array's element whose block has not been used yet.
Datum statisticAt(const ElDatum& datum, const void* subject, const void* block,
                  const double* unstartedSince) {
  const double held = numberAt(datum, subject);
  if (datum.kind == kElHistogramDatum) return cellsOf(datum, peek<ElHistogram>(block), held);
  if (datum.accumulates == 0) {
    auto tally = peek<ElTally>(block);
    return el_tally_result(&tally, datum.statistic);
  }
  auto accumulator = peek<ElAccumulator>(block);
  if (unstartedSince != nullptr) el_accumulate_start(&accumulator, *unstartedSince);
  return el_accumulate_result(&accumulator, held, datum.statistic);
}

bool isStatistic(const ElDatum& datum) {
  return datum.kind == kElStatisticDatum || datum.kind == kElHistogramDatum;
}

Datum plainAt(const ElDatum& datum, const void* address) {
  return datum.kind == kElSetDatum ? Members{&datum, peek<std::int64_t>(address)} : scalarAt(datum, address);
}

}  // namespace

Datum readDatum(const ElDatum& datum, const void* owner) {
  if (datum.kind == kElUnreadableDatum) complain("`", datum.name, "` ", datum.excuse);
  if (datum.owner == kElGlobalOwner) owner = nullptr;
  const void* address = locationIn(owner, datum.place);
  if (datum.rank > 0) return Array{&datum, peek<ElRef>(address), datum.rank};
  return isStatistic(datum) ? statisticAt(datum, address, locationIn(owner, datum.block), nullptr)
                            : plainAt(datum, address);
}

const ElArray* headerOf(const Array& array) {
  return array.reference != 0 && isLive(array.reference) ? slotAs<ElArray>(array.reference) : nullptr;
}

Datum elementAt(const Array& array, std::int64_t subscript) {
  const ElDatum& datum = *array.datum;
  ElArray& header = *slotAs<ElArray>(array.reference);
  const std::int64_t offset = subscript - header.low;
  const void* address = locationIn(header.data, offset * header.elementBytes);
  if (array.rank > 1) return Array{&datum, peek<ElRef>(address), array.rank - 1};
  if (!isStatistic(datum)) return plainAt(datum, address);
  const void* block = el_array_statistics(nullptr, &header, datum.block, offset, datum.elementBlockBytes,
                                          datum.kind == kElHistogramDatum);
  const bool isStarted =
      peek<std::int64_t>(locationIn(block, datum.elementBlockBytes - std::int64_t{sizeof(ElRef)})) != 0;
  return statisticAt(datum, address, block, isStarted ? nullptr : &header.reservedAt);
}

std::vector<Datum> membersOf(const Members& members) {
  const ElDatum& set = *members.set;
  std::vector<Datum> all;
  if (set.mode == kElReferenceDatum) {
    for (ElRef member = members.first; member != 0 && isLive(member);
         member = peek<ElRef>(locationIn(slotAs<void>(member), set.block))) {
      all.emplace_back(Reference{member});
    }
    return all;
  }
  const ElArray* successors = headerOf({&set, peek<ElRef>(locationIn(nullptr, set.block)), 1});
  for (std::int64_t member = members.first;
       successors != nullptr && member >= 1 && member <= successors->count &&
       std::ssize(all) < successors->count;
       member = static_cast<const std::int64_t*>(successors->data)[member - 1]) {
    all.emplace_back(member);
  }
  return all;
}

}  // namespace elapse::rt
