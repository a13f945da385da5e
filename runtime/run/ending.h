// How generated code is left early, by an error, an interruption or `stop`.
#pragma once

#include <functional>
#include <string>

#include "runtime/interface.h"
#include "runtime/run/host.h"

namespace elapse::rt {

// Runs `code`, and returns the outcome that ended it.
Outcome catchEnding(const std::function<void()>& code);

// Leaves for the innermost `catchEnding`.
[[noreturn]] void endWith(Outcome::Kind kind, ElAt at, const std::string& cause, int status = 0);

[[noreturn]] void failTooDeep(ElAt at);

// `subject` between backquotes.
std::string quoted(const char* subject);

}  // namespace elapse::rt
