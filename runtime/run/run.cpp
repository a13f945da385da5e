#include <stdexcept>
#include <utility>

#include "runtime/memory/arena.h"
#include "runtime/memory/blocks.h"
#include "runtime/memory/objects.h"
#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"
#include "runtime/run/host.h"
#include "runtime/run/interruption.h"
#include "runtime/run/services.h"
#include "runtime/run/stack.h"
#include "runtime/timing/timing.h"

constinit ElShared el_shared{};

namespace elapse::rt {
namespace {

struct Current {
  const ElProgram& program;
  RunSettings settings;
  Host* host = nullptr;
};
constinit std::optional<Current> current;

void endRun() noexcept {
  endServices();
  releaseAllBlocks();
  closeArena();
  trimModelStack();
  current.reset();
}

Outcome runInterruptibly(const std::function<void()>& code,
                         std::optional<std::chrono::milliseconds> timeLimit) {
  const Interruptible interruptible(current->host == nullptr && current->settings.driver == nullptr,
                                    timeLimit);
  Outcome outcome = catchEnding([&] {
    code();
    if (!timeLimit) checkInterruption(nullptr);
  });
  if (outcome.kind == Outcome::Kind::Returned) return outcome;
  abandonTiming();
  el_shared.foreignCall = nullptr;
  if (outcome.kind == Outcome::Kind::Failed && current->host == nullptr && current->program.snap != nullptr) {
    // The first error is the one to report, however `snap.r` ends.
    catchEnding([] { current->program.snap(nullptr); });
  }
  if (outcome.kind != Outcome::Kind::Stopped) flushServices();
  return outcome;
}

}  // namespace

const ElProgram& currentProgram() { return current->program; }
const RunSettings& currentSettings() { return current->settings; }
void limitTime(double time) { current->settings.observation.until = time; }
Host* currentHost() { return current ? current->host : nullptr; }

Run::Run(const ElProgram& program, RunSettings settings) {
  if (current) throw std::logic_error("only one run can exist at a time");
  openArena(settings.memoryLimit);
  current.emplace(Current{program, std::move(settings)});
  resetObjects();
  resetTiming();
  try {
    beginServices();
  } catch (...) {
    endRun();
    throw;
  }
}

Run::~Run() { endRun(); }

Outcome Run::execute(const std::function<void()>& code, Host* host,
                     std::optional<std::chrono::milliseconds> timeLimit) {
  Host* const outerHost = std::exchange(current->host, host);
  timing.classes = current->program.classes;
  Outcome outcome;
  const Outcome preparation =
      catchEnding([&] { onModelStack([&] { outcome = runInterruptibly(code, timeLimit); }); });
  current->host = outerHost;
  return preparation.kind == Outcome::Kind::Returned ? outcome : preparation;
}

Outcome Run::finish() { return catchEnding(finishServices); }

}  // namespace elapse::rt

ElText* el_ask_host(ElAt at, std::int64_t request, std::int64_t first, std::int64_t second, ElText* text) {
  using namespace elapse::rt;
  Host* const host = currentHost();
  if (host == nullptr) fail(at, "this can be done only by a definition, while a program is being compiled");
  std::string answer;
  try {
    const auto bytes = static_cast<std::size_t>(text != nullptr ? text->bytes : 0);
    answer = host->answer(request, first, second, {el_text_bytes(text), bytes});
  } catch (const std::runtime_error& error) {
    fail(at, error.what());
  }
  return answer.empty() ? nullptr : el_text_from_bytes(at, answer.c_str());
}
