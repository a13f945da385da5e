#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace elapse {

// Its message names the file and the cause.
class FileError : public std::runtime_error {
 public:
  // The cause is `errno`.
  FileError(std::string_view action, const std::string& path);
};

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] bool isOpen() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

// A file that lives in memory, so that nothing is left behind however the process ends.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes = {});

  [[nodiscard]] int number() const { return descriptor_.number(); }
  [[nodiscard]] std::string path() const;
  // Like `path`, but good for the programs that this process executes too.
  [[nodiscard]] std::string inheritedPath() const;
  [[nodiscard]] std::string contents() const;

 private:
  Descriptor descriptor_;
};

// Closed unless `path` is a readable regular file. It never waits, as opening a pipe would.
Descriptor openRegularFile(const std::string& path);
std::optional<std::string> readAll(const Descriptor& file);
std::optional<std::string> readRegularFile(const std::string& path);
bool writeAll(int descriptor, std::string_view bytes);

enum class FileKind : bool { Data, Program };

// Readers see the old file or the new one, never a part. Throws FileError.
void replaceFile(const std::string& path, std::string_view bytes, FileKind kind);

// The folder of `path` as it was spelled: "" for the working one.
std::string folderOf(const std::string& path);
std::string joinPath(const std::string& folder, const std::string& name);
bool hasExtension(std::string_view path, std::string_view extension);
bool isSameFile(const std::string& left, const std::string& right);

}  // namespace elapse
