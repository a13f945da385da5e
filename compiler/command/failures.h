#pragma once

#include <functional>

namespace elapse {

// Runs a command and returns its exit status. An exception becomes a message and the status that fits it.
int reportingFailures(const std::function<int()>& command);

}  // namespace elapse
