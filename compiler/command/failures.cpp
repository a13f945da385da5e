#include "compiler/command/failures.h"

#include <unistd.h>

#include <cstdlib>
#include <new>

#include "compiler/command/options.h"
#include "compiler/store/files.h"

namespace elapse {
namespace {

int report(const std::string& message, ExitStatus status) {
  writeAll(STDERR_FILENO, "elapse: error: " + message + "\n");
  return status;
}

}  // namespace

int reportingFailures(const std::function<int()>& command) {
  try {
    return command();
  } catch (const UsageError& error) {
    return report(std::string(error.what()) + "\n`elapse --help` describes the commands.", kWrongUsage);
  } catch (const FileError& error) {
    return report(error.what(), kCompileError);
  } catch (const std::bad_alloc&) {
    return report("the compiler ran out of memory", kCompileError);
  } catch (const std::exception& error) {
    const bool wantsDetail = std::getenv("ELAPSE_DEBUG") != nullptr;
    return report(std::string("the compiler failed through a fault of its own, not the model's\n") +
                      (wantsDetail ? error.what() : "Set ELAPSE_DEBUG=1 for the details to report."),
                  kCompileError);
  }
}

}  // namespace elapse
