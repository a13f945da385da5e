#include "compiler/backend/model_builder.h"

#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

#include <future>

#include "compiler/backend/giant_functions.h"
#include "compiler/backend/halves.h"
#include "compiler/backend/inline_runtime.h"
#include "compiler/backend/mpi.h"
#include "compiler/backend/optimise.h"
#include "compiler/backend/target.h"
#include "compiler/lower/lower.h"

namespace elapse {
namespace {

constexpr unsigned kInstructionsWorthTwoThreads = 5'000;

// One for each thread.
class CodeGenerator {
 public:
  explicit CodeGenerator(const BuildContext& context)
      : context_(context),
        machine_(makeTargetMachine(context.optimises ? llvm::CodeGenOptLevel::Default
                                                     : llvm::CodeGenOptLevel::None)) {
    llvm_.setDiscardValueNames(true);
  }

  // Only a reader needs the names of values, and they slow every pass.
  void keepNames() { llvm_.setDiscardValueNames(false); }

  bool lower(const Program& program) {
    module_ = lowerProgram(program, llvm_, context_.diagnostics, context_.optimises);
    if (!module_) return false;
    module_->setTargetTriple(machine_->getTargetTriple().str());
    module_->setDataLayout(machine_->createDataLayout());
    verify(*module_);
    size_ = module_->getInstructionCount();
    if (context_.optimises) tameGiantFunctions(*module_);
    return true;
  }

  std::string print() {
    optimiseWhole();
    if (!isSmall()) polish();
    std::string text;
    llvm::raw_string_ostream(text) << *module_;
    return text;
  }

  std::vector<std::string> makeObjects() {
    optimiseWhole();
    if (isSmall()) return {emitObject(*module_, *machine_)};
    exposeDefinitions(*module_);
    std::string bitcode;
    llvm::raw_string_ostream stream(bitcode);
    llvm::WriteBitcodeToFile(*module_, stream);
    // It runs later on this thread if no other can be started.
    std::future<std::string> second =
        std::async([&] { return CodeGenerator(context_).makeSecondHalf(bitcode); });
    keepHalf(*module_, Half::First);
    polish();
    return {emitObject(*module_, *machine_), second.get()};
  }

 private:
  [[nodiscard]] bool isSmall() const { return size_ < kInstructionsWorthTwoThreads; }

  std::string makeSecondHalf(const std::string& bitcode) {
    module_ = orThrow(llvm::parseBitcodeFile(llvm::MemoryBufferRef(bitcode, "model"), llvm_));
    keepHalf(*module_, Half::Second);
    if (hasGiantFunctions(*module_)) {
      // The usual register allocator takes quadratic time on them.
      machine_ = makeTargetMachine(llvm::CodeGenOptLevel::None);
    } else {
      polish();
    }
    return emitObject(*module_, *machine_);
  }

  void polish() {
    if (context_.optimises) optimise(*module_, *machine_, Pipeline::Polishing);
  }

  void optimiseWhole() {
    if (!context_.optimises) return;
    // A build with sanitizers has none.
    const std::string runtime = context_.installation.read("runtime.bc");
    if (!runtime.empty()) importRuntime(*module_, runtime);
    for (llvm::GlobalObject& object : module_->global_objects()) {
      const bool isModelsOrRuntimes =
          object.getName().starts_with("el_") || object.getName().contains("6elapse");
      if (isModelsOrRuntimes) object.setDSOLocal(true);
    }
    optimise(*module_, *machine_, isSmall() ? Pipeline::Complete : Pipeline::Inlining);
  }

  const BuildContext& context_;
  std::unique_ptr<llvm::TargetMachine> machine_;
  llvm::LLVMContext llvm_;
  std::unique_ptr<llvm::Module> module_;
  unsigned size_ = 0;  // Of the whole program, in instructions.
};

}  // namespace

std::optional<std::string> buildExecutable(const Program& program, const BuildContext& context) {
  CodeGenerator generator(context);
  if (!generator.lower(program)) return std::nullopt;
  std::vector<MemoryFile> objects;
  std::vector<std::string> arguments;
  for (const std::string& bytes : generator.makeObjects())
    arguments.push_back(objects.emplace_back(bytes).path());
  arguments.push_back(context.installation.file("libelapse_runtime.a"));
  const std::optional<MpiSupport> mpi =
      context.usesMpi ? prepareMpi(context.installation, context.diagnostics) : std::nullopt;
  if (context.usesMpi && !mpi) return std::nullopt;
  if (mpi) arguments.insert(arguments.end(), mpi->linkerArguments.begin(), mpi->linkerArguments.end());
  return context.nativeCode.linkWith(LinkProduct::Program, arguments, reachableForeignRoutines(program),
                                     context.inputs);
}

std::optional<std::string> printLlvmIr(const Program& program, const BuildContext& context) {
  CodeGenerator generator(context);
  generator.keepNames();
  if (!generator.lower(program)) return std::nullopt;
  return generator.print();
}

}  // namespace elapse
