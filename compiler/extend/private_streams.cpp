#include "compiler/extend/private_streams.h"

#include <unistd.h>

#include <cstdio>

namespace elapse {

PrivateStreams::PrivateStreams() : input_(dup(STDIN_FILENO)), output_(dup(STDOUT_FILENO)) {
  dup2(MemoryFile().number(), STDIN_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

PrivateStreams::~PrivateStreams() {
  std::fflush(stdout);  // Foreign code may have printed.
  dup2(input_.number(), STDIN_FILENO);
  dup2(output_.number(), STDOUT_FILENO);
}

}  // namespace elapse
