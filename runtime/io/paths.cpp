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
constinit std::optional<std::set<std::string>> data;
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

std::string pathToRead(const std::string& name) {
  if (!written || isDeviceOrFolder(name)) return name;
  const std::string own = withTag(name, currentSettings().fileTag);
  return written->contains(own) ? own : name;
}

std::string pathToWrite(const std::string& name, bool appends) {
  const std::string& tag = currentSettings().fileTag;
  if (tag.empty() || isDeviceOrFolder(name)) return name;
  std::string own = withTag(name, tag);
  if (!written) written.emplace();
  if (written->insert(own).second && appends) startAsCopy(name, own);
  return own;
}

std::vector<std::string> listOf(const std::optional<std::set<std::string>>& paths) {
  return paths ? std::vector(paths->begin(), paths->end()) : std::vector<std::string>{};
}

}  // namespace

std::string pathOf(const std::string& name, Access access) {
  const bool isOutput = access == Access::Write || access == Access::Append;
  if (Host* host = currentHost()) return host->locateFile(name, isOutput);
  if (name == "/dev/stdin" && currentSettings().prepareInput) currentSettings().prepareInput();
  if (isOutput) return pathToWrite(name, access == Access::Append);
  std::string path = pathToRead(name);
  if (access == Access::Read && path == name && el_is_experiment() && !isDeviceOrFolder(name)) {
    if (!data) data.emplace();
    data->insert(name);
  }
  return path;
}

std::vector<std::string> taggedFiles() { return listOf(written); }
std::vector<std::string> dataFiles() { return listOf(data); }

void forgetPaths() noexcept {
  written.reset();
  data.reset();
}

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

const char* el_file_path(const char* name, std::int64_t access) {
  using namespace elapse::rt;
  pathForLibrary = pathOf(name, static_cast<Access>(access));
  return pathForLibrary.c_str();
}
