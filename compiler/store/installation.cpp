#include "compiler/store/installation.h"

#include <algorithm>

#include "compiler/store/files.h"

namespace elapse {

Installation::Installation(const std::string& pathInTree) {
  std::error_code failure;
  std::filesystem::path root = std::filesystem::read_symlink("/proc/self/exe", failure);
  if (failure) throw FileError("read", "/proc/self/exe");
  for (auto depth = std::ranges::count(pathInTree, '/'); depth >= 0; --depth) root = root.parent_path();
  root_ = root;
  identity_ = digestOf(read("identity"));
}

std::string Installation::read(const std::string& name) const {
  std::optional<std::string> bytes = readRegularFile(file(name));
  if (!bytes) throw FileError("read Elapse's own file", file(name));
  return std::move(*bytes);
}

}  // namespace elapse
