// The `elapse` command. It is small so that an unchanged model starts at once; for anything that needs
// compiling it hands over to elapse-compiler, and for `import` to elapse-import.
#include <unistd.h>

#include "compiler/command/cached_model.h"
#include "compiler/command/failures.h"

namespace elapse {
namespace {

int print(std::string_view text) {
  if (!writeAll(STDOUT_FILENO, text)) throw FileError("write", "standard output");
  return kSuccess;
}

[[noreturn]] void handOver(const std::string& program, const std::vector<std::string>& arguments) {
  becomeProgram(openRegularFile(program), arguments);
  throw FileError("start", program);
}

int dispatch(const std::vector<std::string>& arguments) {
  if (arguments.size() > 1 && arguments[1] == "import") {
    handOver(Installation("bin/elapse").file("elapse-import"), arguments);
  }
  const Options options = parseOptions({arguments.begin() + 1, arguments.end()});
  if (options.command == Command::Help) return print(helpText());
  if (options.command == Command::Version) return print("elapse " ELAPSE_VERSION "\n");
  const Installation installation("bin/elapse");
  if (options.command == Command::Run) {
    const Cache cache = Cache::fromEnvironment();
    CachedModel(options, installation, cache).runIfCurrent();
  }
  handOver(installation.file("elapse-compiler"), arguments);
}

}  // namespace
}  // namespace elapse

int main(int argc, char** argv) {
  return elapse::reportingFailures([&] { return elapse::dispatch({argv, argv + argc}); });
}
