#pragma once

#include <string>
#include <vector>

namespace elapse::rt {

// How the model was started.
struct Invocation {
  std::string name;
  std::string command;  // What to type before the options.
  std::vector<std::string> words;
};

}  // namespace elapse::rt
