#pragma once

#include <cstdint>
#include <string>

#include "runtime/inspect/roster.h"
#include "runtime/inspect/wording.h"

namespace elapse::rt {

// One line of the trace, at the present time.
struct Happening {
  enum class Kind : std::uint8_t {
    Start,
    Wait,  // Also when another makes it wait in a different way.
    WakeUp,
    End,
    Signal,
    Remark,
  };

  Kind kind;
  const Process& process;
  const ElSite* site;
  Activity what;
};

}  // namespace elapse::rt
