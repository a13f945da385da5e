#include "runtime/embedded/copies.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

namespace elapse::rt {
namespace {

using Claim = decltype(&elapse_claim_instance);

// Noted on loading, since the host may change its folder and the file may be rebuilt.
struct OwnFile {
  OwnFile() noexcept {
    Dl_info details{};
    if (dladdr(this, &details) == 0 || realpath(details.dli_fname, path) == nullptr) *path = '\0';
    stat(path, &status);
  }

  [[nodiscard]] bool is(const struct stat& other) const {
    return other.st_dev == status.st_dev && other.st_ino == status.st_ino &&
           other.st_mtim.tv_sec == status.st_mtim.tv_sec && other.st_mtim.tv_nsec == status.st_mtim.tv_nsec;
  }

  char path[PATH_MAX]{};
  struct stat status{};
};
const OwnFile ownFile;

[[noreturn]] void refuseCopy(const std::string& cause) {
  throw std::runtime_error("cannot load another instance of " + std::string(ownFile.path) + ": " + cause);
}

struct OpenFile {
  explicit OpenFile(int opened) : number(opened) {
    if (number < 0) refuseCopy(std::strerror(errno));
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { close(number); }

  int number;
};

// The loader would take a path that it has seen before for the same library.
std::string unusedPathOf(const OpenFile& file) {
  for (std::string folder = "/proc/self/fd/";; folder += '/') {
    std::string path = folder + std::to_string(file.number);
    void* earlier = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    if (earlier == nullptr) return path;
    dlclose(earlier);
  }
}

Claim loadCopy() {
  const OpenFile original(open(ownFile.path, O_RDONLY | O_CLOEXEC));
  struct stat status{};
  if (fstat(original.number, &status) != 0 || !ownFile.is(status))
    refuseCopy("the file has changed since it was loaded");
  const OpenFile copy(memfd_create("elapse model", MFD_CLOEXEC));
  for (off_t done = 0; done < status.st_size;) {
    if (sendfile(copy.number, original.number, &done, status.st_size - done) <= 0)
      refuseCopy(std::strerror(errno));
  }
  void* library = dlopen(unusedPathOf(copy).c_str(), RTLD_NOW | RTLD_LOCAL);
  void* claim = library != nullptr ? dlsym(library, "elapse_claim_instance") : nullptr;
  if (claim == nullptr) refuseCopy(dlerror());
  return reinterpret_cast<Claim>(claim);
}

}  // namespace

ElapseModel* openInstance() {
  static std::mutex mutex;
  [[clang::no_destroy]] static std::vector<Claim> claims{elapse_claim_instance};
  const std::lock_guard lock(mutex);
  const std::string_view path = ownFile.path;
  const std::string folder(path.substr(0, path.rfind('/')));
  for (const Claim claim : claims) {
    if (ElapseModel* model = claim(folder.c_str())) return model;
  }
  return claims.emplace_back(loadCopy())(folder.c_str());
}

}  // namespace elapse::rt
