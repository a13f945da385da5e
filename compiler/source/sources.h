#pragma once

#include <deque>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/location.h"

namespace elapse {

inline constexpr std::size_t kMaxSourceBytes = std::size_t{32} << 20;

// Clean UTF-8 with \n line ends, whatever the file was saved as.
class SourceFile {
 public:
  SourceFile(std::string path, std::string_view bytes);

  // As the user named it.
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::uint32_t lineCount() const { return static_cast<std::uint32_t>(lineStarts_.size()); }
  // From 1, without its end; empty if there is no such line.
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

 private:
  std::string path_;
  std::string text_;
  std::vector<std::uint32_t> lineStarts_;
};

// Its message names the file and the cause.
class UnreadableFile : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Owns all that a Location points to.
class Sources {
 public:
  const SourceFile& load(const std::filesystem::path& path);  // Throws UnreadableFile.
  const SourceFile& add(std::string path, std::string_view bytes);
  const Expansion& keep(Expansion expansion) { return expansions_.emplace_back(std::move(expansion)); }

 private:
  std::deque<SourceFile> files_;
  std::deque<Expansion> expansions_;
};

}  // namespace elapse
