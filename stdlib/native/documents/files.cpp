#include "stdlib/native/documents/files.h"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <stdexcept>

namespace elapse::documents {
namespace {

constexpr std::size_t kLargestFile = std::size_t{1} << 30;

[[noreturn]] void refuseFile(const char* action, const std::string& name, int error) {
  throw std::runtime_error(std::string("can't ") + action + " \"" + name + "\": " + std::strerror(error));
}

bool writeAll(const std::string& path, const char* mode, std::string_view bytes) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return false;
  const bool isWritten = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  return std::fclose(file) == 0 && isWritten;
}

}  // namespace

std::string readBytes(const std::string& path, const std::string& name) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) refuseFile("read", name, errno);
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > kLargestFile) refuseFile("read", name, EFBIG);
  }
  if (std::ferror(file.get()) != 0) refuseFile("read", name, errno);
  return bytes;
}

void replaceFile(const std::string& path, const std::string& name, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status earlier = fs::status(path, ignored);
  const bool existed = fs::exists(earlier);
  if (path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
      (existed && !fs::is_regular_file(earlier))) {
    std::fflush(nullptr);
    if (!writeAll(path, "abe", bytes)) refuseFile("write", name, errno);
    return;
  }
  if (existed && access(path.c_str(), W_OK) != 0) refuseFile("write", name, errno);
  const std::string target = existed ? fs::canonical(path).string() : path;
  const std::string draft = target + '.' + std::to_string(getpid()) + ".part";
  const bool isWritten = writeAll(draft, "wbe", bytes);
  if (isWritten && existed) fs::permissions(draft, earlier.permissions(), ignored);
  if (isWritten && std::rename(draft.c_str(), target.c_str()) == 0) return;
  const int error = errno;
  fs::remove(draft, ignored);
  refuseFile("write", name, error);
}

}  // namespace elapse::documents
