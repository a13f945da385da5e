#include "runtime/io/paths.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <set>

#include "runtime/io/files.h"
#include "runtime/run/current.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kLargestWholeFile = std::size_t{1} << 30;

constinit std::optional<std::set<std::string>> written;
std::string pathForLibrary;

// With the folder resolved, so that two spellings of one file agree.
std::string withTag(const std::string& name, const std::string& tag) {
  const std::size_t start = name.rfind('/') + 1;
  std::string file = name.substr(start);
  const std::size_t point = file.rfind('.');
  file.insert(point == std::string::npos || point == 0 ? file.size() : point, '.' + tag);
  const std::string folder = name.substr(0, start);
  std::array<char, PATH_MAX> resolved{};
  if (realpath((folder + '.').c_str(), resolved.data()) == nullptr) return folder + file;
  return resolved.data() + ('/' + file);
}

bool isDeviceOrFolder(const std::string& name) {
  struct stat status{};
  return name.starts_with("/dev/std") || name.starts_with("/dev/fd/") ||
         (stat(name.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

void startAsCopy(const std::string& original, const std::string& copy) {
  const auto output = OutputFile::open(copy, copy, false);
  if (output == nullptr) return;  // The caller's own attempt will say why.
  output->write(readWholeFile(original).value_or(""));
  output->close(nullptr);
}

}  // namespace

std::string pathOf(const std::string& name, Access access) {
  if (Host* host = currentHost()) return host->locateFile(name, access != Access::Read);
  if (name == "/dev/stdin" && currentSettings().prepareInput) currentSettings().prepareInput();
  const std::string& tag = currentSettings().fileTag;
  if (tag.empty() || (access == Access::Read && !written) || isDeviceOrFolder(name)) return name;
  std::string own = withTag(name, tag);
  if (!written) written.emplace();
  if (access == Access::Read) return written->contains(own) ? own : name;
  if (written->insert(own).second && access == Access::Append) startAsCopy(name, own);
  return own;
}

std::vector<std::string> taggedFiles() {
  return written ? std::vector(written->begin(), written->end()) : std::vector<std::string>{};
}

void forgetPaths() noexcept { written.reset(); }

std::optional<std::string> readWholeFile(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  ssize_t count = 0;
  while (bytes.size() <= kLargestWholeFile && (count = read(descriptor, buffer.data(), buffer.size())) > 0)
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  const int error = count < 0 ? errno : EFBIG;
  close(descriptor);
  if (count == 0) return bytes;
  errno = error;
  return std::nullopt;
}

}  // namespace elapse::rt

const char* el_file_path(const char* name, std::int64_t forOutput) {
  using namespace elapse::rt;
  pathForLibrary = pathOf(name, forOutput != 0 ? Access::Write : Access::Read);
  return pathForLibrary.c_str();
}
