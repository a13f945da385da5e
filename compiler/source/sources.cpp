#include "compiler/source/sources.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "runtime/text/encoding.h"

namespace elapse {
namespace {

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view cause) {
  throw UnreadableFile(fmt::format("cannot read `{}`: {}", path.string(), cause));
}

std::string readBytes(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) refuse(path, std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 1 << 16> chunk;
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), count);
    if (bytes.size() > kMaxSourceBytes) {
      refuse(path, fmt::format("a source file may hold at most {} MB", kMaxSourceBytes >> 20));
    }
  }
  if (std::ferror(file.get()) != 0) refuse(path, std::generic_category().message(errno));
  return bytes;
}

}  // namespace

SourceFile::SourceFile(std::string path, std::string_view bytes)
    : path_(std::move(path)), text_(rt::decodeText(bytes)) {
  for (std::size_t start = 0; start < text_.size();) {
    lineStarts_.push_back(static_cast<std::uint32_t>(start));
    start = std::min(text_.find('\n', start), text_.size()) + 1;
  }
}

std::string_view SourceFile::line(std::uint32_t number) const {
  if (number == 0 || number > lineCount()) return {};
  const std::string_view rest = text().substr(lineStarts_[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

const SourceFile& Sources::load(const std::filesystem::path& path) {
  return add(path.string(), readBytes(path));
}

const SourceFile& Sources::add(std::string path, std::string_view bytes) {
  return files_.emplace_back(std::move(path), bytes);
}

}  // namespace elapse
