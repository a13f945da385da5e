// The trace on standard error.
#pragma once

#include "runtime/inspect/happening.h"

namespace elapse::rt {

class Trace {
 public:
  Trace(const ElInspection& inspection, const Roster& roster);

  // Unbuffered, so that it falls in its place among the model's output, and survives a crash in C.
  void write(const Happening& happening);

 private:
  void addColumn(const std::string& text, std::size_t width);

  std::size_t placeWidth_ = 0;
  std::size_t nameWidth_;
  std::string line_;
};

}  // namespace elapse::rt
