// A mistake ends the work on one part of a file. The other parts are still tried, so that one run reports
// them all.
#pragma once

#include "compiler/source/diagnostics.h"

namespace elapse::viskit {

struct Refusal {
  Location location;
  std::string id;
  std::string message;
};

template <class... Args>
[[noreturn]] void error(Location where, std::string_view id, fmt::format_string<Args...> format,
                        Args&&... args) {
  throw Refusal{where, std::string(id), fmt::vformat(format, fmt::make_format_args(args...))};
}

// False if the work was refused.
template <class Work>
bool attempt(Diagnostics& diagnostics, Work work) {
  try {
    work();
    return true;
  } catch (const Refusal& refusal) {
    diagnostics.add(Severity::Error, refusal.location, refusal.id, refusal.message);
    return false;
  }
}

}  // namespace elapse::viskit
