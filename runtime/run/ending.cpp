#include "runtime/run/ending.h"

#include <csetjmp>
#include <new>
#include <stdexcept>
#include <utility>

#include "runtime/run/current.h"
#include "runtime/run/failure.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

// Unwinding takes a microsecond or two for each frame, so a deeper stack than this is abandoned instead.
constexpr std::ptrdiff_t kDeepestUnwinding = 4 << 20;

// Derives from nothing, so that no handler of library errors takes it by mistake.
struct Ending {};

struct Catcher {
  Outcome* outcome;
  const char* frame;
  std::jmp_buf escape;
};
constinit Catcher* catcher = nullptr;

Outcome outcomeAt(Outcome::Kind kind, ElAt at, const std::string& cause, int status) {
  Outcome outcome{.kind = kind, .status = status, .cause = cause, .time = el_shared.time, .chain = {}};
  if (kind == Outcome::Kind::Stopped) return outcome;
  if (kind == Outcome::Kind::Failed) outcome.cause += circumstanceOfFailure();
  outcome.chain = chainOf(at);
  return outcome;
}

void runCatching(const std::function<void()>& code, Catcher& here) {
  if (setjmp(here.escape) != 0) return;
  try {
    code();
  } catch (const Ending&) {
    return;
  } catch (const std::bad_alloc&) {
    *here.outcome = {
        .kind = Outcome::Kind::Failed, .cause = "out of memory", .time = el_shared.time, .chain = {}};
  } catch (const std::exception& error) {
    *here.outcome = {
        .kind = Outcome::Kind::Failed, .cause = error.what(), .time = el_shared.time, .chain = {}};
  } catch (...) {
    *here.outcome = {.kind = Outcome::Kind::Failed,
                     .cause = "foreign code threw an exception",
                     .time = el_shared.time,
                     .chain = {}};
  }
}

}  // namespace

Outcome catchEnding(const std::function<void()>& code) {
  Outcome outcome;
  Catcher here{
      .outcome = &outcome, .frame = static_cast<const char*>(__builtin_frame_address(0)), .escape = {}};
  struct Restorer {
    Catcher* outer;
    ~Restorer() { catcher = outer; }
  } const restorer{std::exchange(catcher, &here)};
  runCatching(code, here);
  return outcome;
}

void endWith(Outcome::Kind kind, ElAt at, const std::string& cause, int status) {
  if (catcher == nullptr) throw std::runtime_error(cause);
  *catcher->outcome = outcomeAt(kind, at, cause, status);
  if (timing.observer != nullptr) timing.observer->noteEnding(at, *catcher->outcome);
  if (catcher->frame - static_cast<const char*>(__builtin_frame_address(0)) > kDeepestUnwinding) {
    std::longjmp(catcher->escape, 1);
  }
  throw Ending{};
}

void fail(ElAt at, const std::string& cause) { endWith(Outcome::Kind::Failed, at, cause); }

void failTooDeep(ElAt at) {
  static const std::string kCause = "the call stack is exhausted; look for a recursion that never ends";
  fail(at, kCause);
}

std::string quoted(const char* subject) {
  return subject != nullptr && *subject != '\0' ? '`' + std::string(subject) + '`' : "the value";
}

}  // namespace elapse::rt
