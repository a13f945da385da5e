#include "compiler/store/cache.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <ctime>
#include <tuple>
#include <vector>

namespace elapse {
namespace {

constexpr std::string_view kExtension = ".elapse-cache";
constexpr std::uint64_t kDefaultMegabytes = 256;
constexpr std::time_t kSecondsUntilAbandoned = 3600;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string defaultFolder() {
  if (std::string own = variable("ELAPSE_CACHE"); !own.empty()) return own;
  if (const std::string xdg = variable("XDG_CACHE_HOME"); xdg.starts_with('/')) return xdg + "/elapse";
  const std::string home = variable("HOME");
  return home.empty() ? "" : home + "/.cache/elapse";
}

std::uint64_t defaultCapacity() {
  const std::string given = variable("ELAPSE_CACHE_MB");
  std::uint32_t megabytes = kDefaultMegabytes;
  std::from_chars(given.data(), given.data() + given.size(), megabytes);
  return std::uint64_t{megabytes} << 20U;
}

// What `replaceFile` leaves if its process is killed outright.
bool isAbandonedPart(const std::string& name, const struct stat& status) {
  return name.starts_with(".elapse-") && name.ends_with(".part") &&
         status.st_mtime + kSecondsUntilAbandoned < std::time(nullptr);
}

}  // namespace

Cache Cache::fromEnvironment() { return {defaultFolder(), defaultCapacity()}; }

std::string Cache::pathOf(const Digest& key) const {
  return joinPath(folder_, key + std::string(kExtension));
}

std::optional<Cache::Entry> Cache::find(const Digest& key) const {
  if (folder_.empty()) return std::nullopt;
  Descriptor file = openRegularFile(pathOf(key));
  // Entries get executed, so another user's are not trusted.
  struct stat status{};
  if (!file.isOpen() || fstat(file.number(), &status) != 0 || status.st_uid != geteuid()) return std::nullopt;
  std::optional<std::string> bytes = readAll(file);
  if (!bytes || bytes->size() < kDigestLength) return std::nullopt;
  const Digest checksum = bytes->substr(bytes->size() - kDigestLength);
  bytes->resize(bytes->size() - kDigestLength);
  if (digestOf(*bytes) != checksum) return std::nullopt;
  futimens(file.number(), nullptr);
  return Entry{std::move(*bytes), std::move(file)};
}

void Cache::store(const Digest& key, std::string bytes, FileKind kind) const {
  if (folder_.empty()) return;
  std::error_code ignored;
  if (std::filesystem::create_directories(folder_, ignored)) chmod(folder_.c_str(), S_IRWXU);
  bytes += digestOf(bytes);
  try {
    replaceFile(pathOf(key), bytes, kind);
  } catch (const FileError&) {
    return;
  }
  if (size_) *size_ += bytes.size();
  if (!size_ || *size_ > capacity_) trim();
}

void Cache::trim() const {
  std::vector<std::tuple<std::time_t, long, std::uint64_t, std::string>> entries;  // Last use, size and path.
  std::uint64_t total = 0;
  std::error_code failure;
  for (std::filesystem::directory_iterator next(folder_, failure), end; !failure && next != end;
       next.increment(failure)) {
    const std::string path = next->path();
    struct stat status{};
    if (lstat(path.c_str(), &status) != 0) continue;
    if (isAbandonedPart(next->path().filename(), status)) unlink(path.c_str());
    if (!path.ends_with(kExtension)) continue;
    entries.emplace_back(status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_size, path);
    total += status.st_size;
  }
  std::ranges::sort(entries);
  for (const auto& [seconds, nanoseconds, size, path] : entries) {
    if (total <= capacity_) break;
    unlink(path.c_str());
    total -= size;
  }
  size_ = total;
}

}  // namespace elapse
