// How a program other than the model's own `main` starts runs: the compiler, an experiment, a test.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/interface.h"

namespace elapse::rt {

// A value for a parameter, which is named as in `ElProgram::parameters`. It is spelled as on the command
// line.
struct ParameterSetting {
  std::string name;
  std::string value;
};

// What an experiment asks of one of its runs.
struct Observation {
  bool isExperiment = false;  // `experiment.v`.
  bool recordsSeries = false;
  std::optional<double> warmUp{};
  std::optional<double> until{};
};

// A program that has loaded the model as a library, and takes the run forward in steps.
class Driver {
 public:
  virtual ~Driver() = default;
  // `pause` is called before the clock moves beyond this.
  [[nodiscard]] virtual double nextPause() const = 0;
  virtual void pause(ElAt at) = 0;
  // Called when the model's code has ended, while its data can still be read.
  virtual void look() = 0;
  // That of the library's file.
  [[nodiscard]] virtual std::string folder() const = 0;
};

struct RunSettings {
  std::optional<std::uint64_t> seed;  // Selects the modern generator.
  std::uint64_t replication = 1;
  std::vector<std::string> arguments;          // `parm.v`.
  std::size_t memoryLimit = 0;                 // Bytes; 0 for what the machine has.
  std::vector<ParameterSetting> parameters{};  // The others have their defaults.
  Observation observation{};
  std::string fileTag{};                 // If set, it goes into the name of each file that the run writes.
  std::function<void()> prepareInput{};  // If set, called before standard input is first read.
  Driver* driver = nullptr;              // If set, the run leaves Ctrl-C alone.
};

// What the compiler offers a definition's body. An exception derived from std::runtime_error fails the body.
class Host {
 public:
  virtual ~Host() = default;
  virtual std::string answer(std::int64_t request, std::int64_t first, std::int64_t second,
                             std::string_view text) = 0;
  // The path to open for a file that the body names.
  virtual std::string locateFile(std::string_view name, bool forOutput) = 0;
};

struct ChainLink {
  std::string file;
  int line = 0;
  std::string routine;
  bool isDefinition = false;      // A line of the definition that the link before it used.
  std::int64_t omittedAfter = 0;  // The calls left out here, in the middle of a long chain.
};

struct Outcome {
  enum class Kind : std::uint8_t { Returned, Stopped, Failed, Interrupted, TimedOut };
  Kind kind = Kind::Returned;
  int status = 0;  // Of `stop` or `exit.r`.
  std::string cause;
  double time = 0;
  std::vector<ChainLink> chain;  // Innermost first.
};

// A fresh state of the runtime. One exists at a time, and its end frees all that the model allocated.
class Run {
 public:
  Run(const ElProgram& program, RunSettings settings);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  // Runs generated code, and returns however that ends. The state lasts from one call to the next.
  // The code gets a large stack of its own. A failure very deep in that stack skips destructors.
  // Without a host, Ctrl-C interrupts the code, and `snap.r` runs after a failure.
  Outcome execute(const std::function<void()>& code, Host* host = nullptr,
                  std::optional<std::chrono::milliseconds> timeLimit = std::nullopt);
  // Flushes and closes the units. A write that fails here is a failure too.
  Outcome finish();
};

// The text of a run-time error, ending in a newline.
std::string describe(const Outcome& outcome);

}  // namespace elapse::rt
