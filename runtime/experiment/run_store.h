// The records of finished runs, by ordinal. They are on disk, so memory stays level however many there are.
#pragma once

#include <optional>

#include "runtime/workers/descriptor.h"
#include "runtime/workers/messages.h"

namespace elapse::rt {

class RunStore {
 public:
  void put(const RunRecord& record);
  bool has(std::uint64_t ordinal) const { return find(ordinal).size != 0; }
  std::optional<RunRecord> get(std::uint64_t ordinal) const;

  std::uint64_t count() const { return count_; }
  // Above every ordinal that it has.
  std::uint64_t end() const { return end_; }

 private:
  struct Place {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
  };

  Place find(std::uint64_t ordinal) const;

  Descriptor places_ = Descriptor::scratch();
  Descriptor records_ = Descriptor::scratch();
  std::uint64_t bytes_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace elapse::rt
