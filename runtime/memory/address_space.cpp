#include "runtime/memory/address_space.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace elapse::rt {
namespace {

constexpr std::size_t kMebibyte = 1 << 20;

std::size_t limitOn(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : SIZE_MAX;
}

std::size_t limitOfContainer() {
  std::size_t limit = SIZE_MAX;
  const int file = open("/sys/fs/cgroup/memory.max", O_RDONLY | O_CLOEXEC);
  if (file < 0) return limit;
  char digits[32];
  const ssize_t length = read(file, digits, sizeof digits);
  close(file);
  if (length > 0) std::from_chars(digits, digits + length, limit);
  return limit;
}

}  // namespace

std::span<char> reserveAddresses(std::size_t most, std::size_t least, std::size_t share) {
  const std::size_t allowed = std::min(limitOn(RLIMIT_AS), limitOn(RLIMIT_DATA)) / share;
  for (std::size_t wanted = std::clamp(allowed, least, most); wanted >= least; wanted /= 2) {
    const std::size_t bytes = wanted / kMebibyte * kMebibyte;
    void* start =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) return {static_cast<char*>(start), bytes};
  }
  return {};
}

std::size_t memoryOfMachine() {
  static const std::size_t kInstalled =
      std::min(limitOfContainer(), static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)));
  return kInstalled - kInstalled / 8;
}

}  // namespace elapse::rt
