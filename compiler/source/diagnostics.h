#pragma once

#include <fmt/core.h>

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/location.h"

namespace elapse {

enum class Severity : std::uint8_t { Warning, Error };

struct Diagnostic {
  struct Note {
    Location location;
    std::string message;
  };

  Severity severity = Severity::Error;
  std::string id;  // Such as "unknown-name". Every one has a test.
  Location location;
  std::string message;
  std::string advice;
  std::vector<Note> notes;

  Diagnostic& hint(std::string text) {
    advice = std::move(text);
    return *this;
  }
  Diagnostic& note(Location where, std::string text) {
    notes.push_back({where, std::move(text)});
    return *this;
  }
};

class Diagnostics {
 public:
  template <class... Args>
  Diagnostic& error(Location where, std::string_view id, fmt::format_string<Args...> format, Args&&... args) {
    return add(Severity::Error, where, id, fmt::vformat(format, fmt::make_format_args(args...)));
  }
  template <class... Args>
  Diagnostic& warning(Location where, std::string_view id, fmt::format_string<Args...> format,
                      Args&&... args) {
    return add(Severity::Warning, where, id, fmt::vformat(format, fmt::make_format_args(args...)));
  }
  Diagnostic& add(Severity severity, Location where, std::string_view id, std::string message);

  Diagnostic& last() { return all_.back(); }
  Diagnostic& at(std::size_t index) { return all_.at(index); }

  [[nodiscard]] std::size_t errorCount() const { return errorCount_; }
  [[nodiscard]] const std::deque<Diagnostic>& all() const { return all_; }
  // In source order, each once. One in an expansion is shown at the use, with a note into the definition.
  [[nodiscard]] std::string render(bool showIds = false) const;

 private:
  std::deque<Diagnostic> all_;
  std::size_t errorCount_ = 0;
};

}  // namespace elapse
