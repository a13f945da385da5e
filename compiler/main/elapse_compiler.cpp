// The compiler proper. `elapse` starts it with its own arguments, and the build with `check-library`.
#include <pthread.h>

#include <csignal>
#include <functional>

#include "compiler/command/failures.h"
#include "compiler/driver/checked_library.h"
#include "compiler/driver/commands.h"
#include "compiler/lsp/server.h"

namespace {

// Every pass recurses over the program's tree, and a definition's body runs on the same stack.
constexpr std::size_t kStackBytes = std::size_t{256} << 20U;

void runOnLargeStack(std::function<void()> work) {
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread{};
  const bool hasStarted = pthread_create(&thread, &attributes, start, &work) == 0;
  pthread_attr_destroy(&attributes);
  if (!hasStarted) throw std::bad_alloc();
  // Signals go to the thread that works, which can then put them off.
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  pthread_join(thread, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace elapse;
  const auto compile = [&] {
    const Installation installation("lib/elapse/elapse-compiler");
    if (argc == 2 && std::string_view(argv[1]) == "check-library") return checkLibrary(installation);
    const Options options = parseOptions({argv + 1, argv + argc});
    return options.command == Command::Lsp ? lsp::serve(options, installation)
                                           : execute(options, installation);
  };
  return reportingFailures([&] {
    int status = kSuccess;
    runOnLargeStack([&] { status = reportingFailures(compile); });
    return status;
  });
}
