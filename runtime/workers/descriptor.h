// Unbuffered files and sockets. A forked worker can't flush a buffer of these a second time.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace elapse::rt {

// "can't <action>: <the text of errno>".
[[noreturn]] void throwSystemError(std::string_view action);

// False, with `errno` set, on failure.
bool writeFully(int descriptor, std::string_view bytes);

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  // A file with no name, which is gone once it is closed.
  static Descriptor scratch();

  int number() const { return number_; }
  bool isOpen() const { return number_ >= 0; }

  // Both throw. The result is shorter if the file ends first.
  std::string readAt(std::uint64_t offset, std::size_t count) const;
  void writeAt(std::uint64_t offset, std::string_view bytes) const;

 private:
  int number_;
};

}  // namespace elapse::rt
