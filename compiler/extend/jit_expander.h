#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>

#include "compiler/backend/jit.h"
#include "compiler/check/expander.h"
#include "compiler/extend/stateless_definitions.h"

namespace elapse {

struct ExpanderSettings {
  std::chrono::milliseconds timeLimit;
  std::size_t memoryLimit = 0;
  // Shows the diagnostics and ends the process. Foreign code that crashes or hangs leaves no other way out.
  std::function<void()> abandon;
  Jit::Permission mayRun = [](const Routine& /*routine*/) { return true; };
};

// Compiles each definition at its first use, and runs all of one module's in one run of the runtime.
class JitExpander final : public Expander {
 public:
  JitExpander(const Program& program, NativeCode& nativeCode, StatelessDefinitions& stateless,
              KeptCode& keptCode, Diagnostics& diagnostics, const ExpanderSettings& settings)
      : program_(program),
        nativeCode_(nativeCode),
        stateless_(stateless),
        keptCode_(keptCode),
        diagnostics_(diagnostics),
        settings_(settings) {}

  bool run(const Definition& definition, Location use, rt::Host& host) override;
  void noteInput(const std::string& path) override { inputs_.note(path); }

  // Makes every later use fail quietly. For when the code that a body might reach has errors.
  void disable() { isDisabled_ = true; }
  // Closes the files that the bodies left open.
  void finish();
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }

 private:
  Jit::Entry entryOf(const Definition& definition);
  rt::Outcome execute(Jit::Entry entry, const Definition& definition, Location use, rt::Host& host);
  void report(const rt::Outcome& outcome, const Definition& definition, Location use);
  Diagnostic& reportCause(const rt::Outcome& outcome, const Definition& definition, Location use);
  Diagnostic& reportTimeLimit(const Definition& definition, Location use);

  const Program& program_;
  NativeCode& nativeCode_;
  StatelessDefinitions& stateless_;
  KeptCode& keptCode_;
  Diagnostics& diagnostics_;
  const ExpanderSettings& settings_;
  Inputs inputs_;
  bool isDisabled_ = false;
  Location latestUse_;
  std::map<const Definition*, Jit::Entry> entries_;  // Null for one that is not to be run again.
  std::optional<Jit> jit_;                           // For those that are not stateless.
  bool hasOwnCode_ = false;
  std::optional<rt::Run> run_;  // Ends before the code that it runs goes.
};

}  // namespace elapse
