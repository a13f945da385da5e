#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "compiler/store/digest.h"
#include "compiler/store/files.h"

namespace elapse {

// A folder of results, one file each, that any number of processes may use at once. It only saves time: a
// damaged entry is a miss, and a failure to store one is ignored.
class Cache {
 public:
  struct Entry {
    std::string bytes;
    Descriptor file;  // It starts with `bytes`, and outlasts the entry's removal.
  };

  // With no folder it keeps nothing.
  Cache(std::string folder, std::uint64_t capacity) : folder_(std::move(folder)), capacity_(capacity) {}
  // As $ELAPSE_CACHE, $XDG_CACHE_HOME, $HOME and $ELAPSE_CACHE_MB say.
  static Cache fromEnvironment();

  [[nodiscard]] std::optional<Entry> find(const Digest& key) const;
  // Makes room by removing the entries that have gone unused longest.
  void store(const Digest& key, std::string bytes, FileKind kind) const;

 private:
  [[nodiscard]] std::string pathOf(const Digest& key) const;
  void trim() const;

  std::string folder_;
  std::uint64_t capacity_;
  // Counted once, since a program of many modules stores many entries, and then kept up with what is stored.
  mutable std::optional<std::uint64_t> size_;
};

}  // namespace elapse
