#include "runtime/experiment/run_store.h"

#include <algorithm>
#include <cstring>

namespace elapse::rt {

void RunStore::put(const RunRecord& record) {
  const std::string bytes = pack(record);
  const Place place{bytes_, bytes.size()};
  records_.writeAt(place.offset, bytes);
  places_.writeAt(record.ordinal * sizeof place, {reinterpret_cast<const char*>(&place), sizeof place});
  bytes_ += place.size;
  ++count_;
  end_ = std::max(end_, record.ordinal + 1);
}

RunStore::Place RunStore::find(std::uint64_t ordinal) const {
  Place place;
  if (ordinal < end_)
    std::memcpy(&place, places_.readAt(ordinal * sizeof place, sizeof place).data(), sizeof place);
  return place;
}

std::optional<RunRecord> RunStore::get(std::uint64_t ordinal) const {
  const Place place = find(ordinal);
  if (place.size == 0) return std::nullopt;
  return unpackRecord(records_.readAt(place.offset, place.size));
}

}  // namespace elapse::rt
