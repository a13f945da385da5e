// What `build --mpi` adds to a model. The bridge is compiled then, by `mpicc`, so that it fits the cluster's
// own MPI and Elapse itself needs none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/source/diagnostics.h"
#include "compiler/store/files.h"
#include "compiler/store/installation.h"

namespace elapse {

struct MpiSupport {
  MemoryFile bridge;
  std::vector<std::string> linkerArguments;  // The bridge's path is among them.
};

// Nothing after an error.
std::optional<MpiSupport> prepareMpi(const Installation& installation, Diagnostics& diagnostics);

}  // namespace elapse
