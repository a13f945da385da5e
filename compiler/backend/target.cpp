#include "compiler/backend/target.h"

#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>
#include <unistd.h>

#include <mutex>

#include "compiler/command/failures.h"

namespace elapse {
namespace {

// LLVM cannot be unwound, so its failures end the process here.
void endWith(const std::function<int()>& thrower) { _exit(reportingFailures(thrower)); }

void setOption(const char* name, const char* value) {
  if (llvm::cl::Option* option = llvm::cl::getRegisteredOptions().lookup(name))
    option->addOccurrence(0, name, value);
}

}  // namespace

void prepareLlvm() {
  static std::once_flag once;
  std::call_once(once, [] {
    llvm::install_fatal_error_handler(
        [](void*, const char* reason, bool) { endWith([&]() -> int { throw std::logic_error(reason); }); });
    llvm::install_bad_alloc_error_handler(
        [](void*, const char*, bool) { endWith([]() -> int { throw std::bad_alloc(); }); });
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    llvm::InitializeNativeTargetAsmParser();
  });
}

std::unique_ptr<llvm::TargetMachine> makeTargetMachine(llvm::CodeGenOptLevel level,
                                                       llvm::Reloc::Model relocation) {
  prepareLlvm();
  const llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string failure;
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(triple.str(), failure);
  if (target == nullptr) throw std::logic_error(failure);
  llvm::TargetOptions options;
  options.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  options.UseInitArray = true;
  const char* processor = triple.getArch() == llvm::Triple::x86_64 ? "x86-64" : "generic";
  return std::unique_ptr<llvm::TargetMachine>(
      target->createTargetMachine(triple.str(), processor, "", options, relocation, std::nullopt, level));
}

void keepBlocksInOrder() {
  setOption("disable-block-placement", "true");
  setOption("disable-branch-fold", "true");
}

void keepInstructionsInOrder() { setOption("enable-misched", "false"); }

void verify(const llvm::Module& module) {
  std::string faults;
  llvm::raw_string_ostream stream(faults);
  if (llvm::verifyModule(module, &stream)) throw std::logic_error(faults);
}

std::string emitObject(llvm::Module& module, llvm::TargetMachine& machine) {
  llvm::SmallVector<char, 0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  llvm::legacy::PassManager passes;
  if (machine.addPassesToEmitFile(passes, stream, nullptr, llvm::CodeGenFileType::ObjectFile)) {
    throw std::logic_error("the target cannot write object files");
  }
  passes.run(module);
  return {bytes.begin(), bytes.end()};
}

}  // namespace elapse
