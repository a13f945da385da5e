#pragma once

#include <functional>
#include <string>

namespace elapse {

struct ChildResult {
  bool succeeded = false;
  std::string output;
  std::string complaints;  // Its standard error.
};

// Runs `work` in a copy of this process, where it may crash, exit or execute another program.
ChildResult runInChild(const std::function<bool()>& work);

}  // namespace elapse
