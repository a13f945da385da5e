#include "compiler/backend/jit.h"

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/TargetParser/Host.h>

#include "compiler/backend/loaded_libraries.h"
#include "compiler/backend/target.h"

namespace elapse {
namespace {

// For any processor of the family, since the code is kept, and machines can share a cache.
llvm::orc::JITTargetMachineBuilder describeMachine() {
  prepareLlvm();
  llvm::orc::JITTargetMachineBuilder machine{llvm::Triple(llvm::sys::getProcessTriple())};
  // A body runs briefly, so the time to compile it matters most. It must round as the model would.
  machine.setCodeGenOptLevel(llvm::CodeGenOptLevel::None);
  machine.getOptions().AllowFPOpFusion = llvm::FPOpFusion::Strict;
  return machine;
}

Digest digestOfCode(const llvm::Module& module) {
  std::string bitcode;
  llvm::raw_string_ostream stream(bitcode);
  llvm::WriteBitcodeToFile(module, stream);
  return digestOf(bitcode);
}

// The standard library reaches a few of the runtime's own functions as foreign routines.
bool isRuntimes(const Routine* foreign) {
  return foreign->module->isStandardLibrary && foreign->foreignLibrary.empty() &&
         foreign->foreignSymbol.starts_with("el_");
}

std::unique_ptr<llvm::orc::LLJIT> makeEngine() {
  auto engine = orThrow(llvm::orc::LLJITBuilder()
                            .setJITTargetMachineBuilder(describeMachine())
                            .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                            .create());
  engine->getExecutionSession().setErrorReporter(
      [](llvm::Error error) { llvm::consumeError(std::move(error)); });
  return engine;
}

}  // namespace

class Jit::State {
 public:
  State(const Program& program, Subsystems subsystems, NativeCode& nativeCode, Inputs& inputs,
        Diagnostics& diagnostics)
      : diagnostics_(diagnostics),
        lowering_(program, subsystems),
        libraries_(program, nativeCode, inputs, diagnostics) {
    define(runtimeSymbols());
  }

  Entry compile(const Definition& definition, KeptCode& keptCode, const Permission& mayRun) {
    // Later increments would refer to the code of one that was not added.
    if (isBroken_) return nullptr;
    llvm::LLVMContext context;
    context.setDiscardValueNames(true);
    LoweringSession::Increment increment = lowering_.lower(definition, context, diagnostics_);
    if (!increment.module) return nullptr;
    isBroken_ = !std::ranges::all_of(increment.routines, [&](const Routine* one) { return mayRun(*one); });
    if (isBroken_) return nullptr;
    reachesForeignCode_ = reachesForeignCode_ || !std::ranges::all_of(increment.foreignRoutines, isRuntimes);
    const auto symbols = libraries_.resolve({increment.foreignRoutines, increment.facts});
    isBroken_ = !symbols;
    if (!symbols) return nullptr;
    define(*symbols);
    increment.module->setDataLayout(engine_->getDataLayout());
    const std::string& object = keptCode.objectFor(digestOfCode(*increment.module), [&] {
      verify(*increment.module);
      return orThrow(engine_->getIRCompileLayer().getCompiler()(*increment.module))->getBuffer().str();
    });
    orThrow(engine_->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)));
    return orThrow(engine_->lookup(increment.entry)).toPtr<Entry>();
  }

  void connect() { libraries_.connect(); }

  const ElProgram& runtimeProgram() {
    return *orThrow(engine_->lookup(kProgramSymbol)).toPtr<const ElProgram*>();
  }
  [[nodiscard]] bool reachesForeignCode() const { return reachesForeignCode_; }

 private:
  void define(const std::vector<RuntimeSymbol>& symbols) {
    llvm::orc::SymbolMap addresses;
    for (const auto& [name, address] : symbols) {
      if (!defined_.insert(name).second) continue;
      addresses[engine_->mangleAndIntern(name)] = {llvm::orc::ExecutorAddr::fromPtr(address),
                                                   llvm::JITSymbolFlags::Exported};
    }
    if (!addresses.empty()) orThrow(engine_->getMainJITDylib().define(llvm::orc::absoluteSymbols(addresses)));
  }

  Diagnostics& diagnostics_;
  LoweringSession lowering_;
  LoadedLibraries libraries_;
  std::unique_ptr<llvm::orc::LLJIT> engine_ = makeEngine();
  std::set<std::string> defined_;
  bool reachesForeignCode_ = false;
  bool isBroken_ = false;
};

Jit::Jit(const Program& program, Subsystems subsystems, NativeCode& nativeCode, Inputs& inputs,
         Diagnostics& diagnostics)
    : state_(std::make_unique<State>(program, subsystems, nativeCode, inputs, diagnostics)) {}

Jit::~Jit() = default;

Jit::Entry Jit::compile(const Definition& definition, KeptCode& keptCode, const Permission& mayRun) {
  return state_->compile(definition, keptCode, mayRun);
}

void Jit::connect() { state_->connect(); }

const ElProgram& Jit::runtimeProgram() const { return state_->runtimeProgram(); }

bool Jit::reachesForeignCode() const { return state_->reachesForeignCode(); }

}  // namespace elapse
