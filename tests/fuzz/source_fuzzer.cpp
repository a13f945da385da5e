// Any bytes, taken as a source file, must give diagnostics or a program that lowers to valid code.
// Definitions are parsed and checked but not run, since their bodies may write files.
#include <llvm/IR/Module.h>

#include "compiler/backend/target.h"
#include "compiler/check/check.h"
#include "compiler/lower/lower.h"

namespace elapse {
namespace {

class RefusingExpander : public Expander {
 public:
  explicit RefusingExpander(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  bool run(const Definition& /*definition*/, Location use, rt::Host& /*host*/) override {
    diagnostics_.error(use, "not-run", "definitions are not run here");
    return false;
  }
  void noteInput(const std::string& /*path*/) override {}

 private:
  Diagnostics& diagnostics_;
};

void compile(std::string_view bytes) {
  Sources sources;
  Diagnostics diagnostics;
  Program program;
  RefusingExpander expander(diagnostics);
  for (ModuleSource& module : outline({&sources.add("fuzz.sim", bytes)}, diagnostics)) {
    checkModule(std::move(module), {}, {program, sources, diagnostics, expander});
  }
  if (diagnostics.errorCount() == 0 && program.modules.back()->main != nullptr) {
    llvm::LLVMContext context;
    if (const auto module = lowerProgram(program, context, diagnostics)) verify(*module);
  }
  static_cast<void>(diagnostics.render());
}

}  // namespace
}  // namespace elapse

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  elapse::compile({bytes, size});
  return 0;
}
