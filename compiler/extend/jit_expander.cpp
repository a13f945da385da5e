#include "compiler/extend/jit_expander.h"

#include <utility>

#include "compiler/extend/foreign_guard.h"

namespace elapse {
namespace {

constexpr std::size_t kMostCallsShown = 8;
// Foreign code gets this much longer, so that the runtime's own limit comes first wherever it can.
constexpr std::chrono::seconds kGraceForForeignCode(1);

bool failedWith(const rt::Outcome& outcome, std::string_view cause) {
  return outcome.kind == rt::Outcome::Kind::Failed && outcome.cause.starts_with(cause);
}

}  // namespace

bool JitExpander::run(const Definition& definition, Location use, rt::Host& host) {
  const Jit::Entry entry = isDisabled_ || !settings_.mayRun(*definition.body) ? nullptr : entryOf(definition);
  if (entry == nullptr) return false;
  latestUse_ = use;
  const rt::Outcome outcome = execute(entry, definition, use, host);
  if (outcome.kind == rt::Outcome::Kind::Returned) return true;
  report(outcome, definition, use);
  return false;
}

void JitExpander::finish() {
  if (!run_) return;
  const rt::Outcome outcome = run_->finish();
  if (outcome.kind != rt::Outcome::Kind::Failed) return;
  diagnostics_.error(latestUse_, "definition-failed", "a definition's output is incomplete: {}",
                     outcome.cause);
}

Jit::Entry JitExpander::entryOf(const Definition& definition) {
  const auto [entry, isNew] = entries_.try_emplace(&definition);
  if (!isNew) return entry->second;
  entry->second = stateless_.entryOf(definition, keptCode_, settings_.mayRun);
  if (entry->second != nullptr) return entry->second;
  if (!jit_) jit_.emplace(program_, Subsystems::Initialised, nativeCode_, inputs_, diagnostics_);
  entry->second = jit_->compile(definition, keptCode_, settings_.mayRun);
  // A run of stateless definitions knows no classes, and has nothing to lose.
  if (entry->second != nullptr && !std::exchange(hasOwnCode_, true)) run_.reset();
  return entry->second;
}

rt::Outcome JitExpander::execute(Jit::Entry entry, const Definition& definition, Location use,
                                 rt::Host& host) {
  if (!run_) {
    rt::RunSettings settings;
    settings.memoryLimit = settings_.memoryLimit;
    run_.emplace(hasOwnCode_ ? jit_->runtimeProgram() : stateless_.runtimeProgram(), settings);
  }
  std::optional<ForeignGuard> guard;
  if (hasOwnCode_ && jit_->reachesForeignCode()) {
    guard.emplace(settings_.timeLimit + kGraceForForeignCode, [&](ForeignGuard::Fault fault) {
      if (fault == ForeignGuard::Fault::Hung) {
        reportTimeLimit(definition, use);
      } else {
        diagnostics_.error(use, "definition-crashed", "foreign code {} in the definition of `{}`",
                           fault == ForeignGuard::Fault::Exited ? "called `exit`" : "crashed",
                           definition.prototype.firstWord);
      }
      settings_.abandon();
    });
  }
  const auto code = [&] {
    if (hasOwnCode_) jit_->connect();
    entry();
  };
  return run_->execute(code, &host, settings_.timeLimit);
}

void JitExpander::report(const rt::Outcome& outcome, const Definition& definition, Location use) {
  Diagnostic& diagnostic = reportCause(outcome, definition, use);
  const rt::ChainLink* previous = nullptr;
  for (const rt::ChainLink& link : outcome.chain) {
    if (diagnostic.notes.size() == kMostCallsShown) break;
    const bool repeats = previous != nullptr && previous->line == link.line && previous->file == link.file;
    if (!repeats) diagnostic.note({}, fmt::format("in {}, at {}:{}", link.routine, link.file, link.line));
    previous = &link;
  }
}

Diagnostic& JitExpander::reportCause(const rt::Outcome& outcome, const Definition& definition, Location use) {
  using enum rt::Outcome::Kind;
  const std::string& name = definition.prototype.firstWord;
  if (outcome.kind == TimedOut) {
    entries_[&definition] = nullptr;  // Each further use might take as long.
    return reportTimeLimit(definition, use);
  }
  if (outcome.kind == Stopped) {
    return diagnostics_.error(use, "definition-stopped", "the definition of `{}` ran `stop`", name)
        .hint("a definition ends with `return`, and refuses a use with `diagnose error`");
  }
  if (failedWith(outcome, "out of memory")) {
    disable();  // The memory stays taken.
    return diagnostics_
        .error(use, "definition-memory-limit", "the definition of `{}` ran out of memory: the limit is {} MB",
               name, settings_.memoryLimit >> 20U)
        .hint("`--definition-memory MB` raises the limit");
  }
  if (failedWith(outcome, "the call stack is exhausted")) {
    entries_[&definition] = nullptr;
    return diagnostics_.error(use, "definition-stack-limit", "the definition of `{}` used up the stack", name)
        .hint("look for a recursion that never ends");
  }
  return diagnostics_.error(use, "definition-failed", "the definition of `{}` failed: {}", name,
                            outcome.cause);
}

Diagnostic& JitExpander::reportTimeLimit(const Definition& definition, Location use) {
  const double seconds = std::chrono::duration<double>(settings_.timeLimit).count();
  return diagnostics_
      .error(use, "definition-time-limit", "the definition of `{}` ran past the limit of {} second{}",
             definition.prototype.firstWord, seconds, seconds == 1 ? "" : "s")
      .hint("look for a loop that never ends; `--definition-time SECONDS` raises the limit");
}

}  // namespace elapse
