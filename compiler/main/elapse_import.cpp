// `elapse import`. It is a program of its own so that the compiler starts without its libraries.
#include <algorithm>

#include "compiler/command/failures.h"
#include "compiler/import/command.h"

int main(int argc, char** argv) {
  // `elapse` passes on all its arguments, of which the first is `import`.
  return elapse::reportingFailures(
      [&] { return elapse::viskit::runImport({argv + std::min(argc, 2), argv + argc}); });
}
