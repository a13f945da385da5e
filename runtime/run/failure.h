#pragma once

#include <string>

#include "runtime/interface.h"

namespace elapse::rt {

// Ends the run with a run-time error at `at`, which may be null. It throws; `Run::execute` catches.
[[noreturn]] void fail(ElAt at, const std::string& cause);

}  // namespace elapse::rt
