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

// A smaller program is optimised whole, and divided only to generate its machine code.
constexpr unsigned kInstructionsWorthDividing = 20'000;
constexpr unsigned kInstructionsWorthTwoThreads = 5'000;

// One for each thread.
class CodeGenerator {
 public:
  explicit CodeGenerator(const BuildContext& context)
      : context_(context),
        machine_(makeTargetMachine(context.optimises ? llvm::CodeGenOptLevel::Default
                                                     : llvm::CodeGenOptLevel::None)) {}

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
    improve();
    std::string text;
    llvm::raw_string_ostream(text) << *module_;
    return text;
  }

  std::vector<std::string> makeObjects() {
    if (isSmall()) improve();
    if (size_ < kInstructionsWorthTwoThreads) return {emitObject(*module_, *machine_)};
    exposeDefinitions(*module_);
    std::string bitcode;
    llvm::raw_string_ostream stream(bitcode);
    llvm::WriteBitcodeToFile(*module_, stream);
    // It runs later on this thread if no other can be started.
    std::future<std::string> second =
        std::async([&] { return CodeGenerator(context_).makeSecondHalf(bitcode, size_); });
    keepHalf(*module_, Half::First);
    if (!isSmall()) improve();
    return {emitObject(*module_, *machine_), second.get()};
  }

 private:
  [[nodiscard]] bool isSmall() const { return size_ < kInstructionsWorthDividing; }

  std::string makeSecondHalf(const std::string& bitcode, unsigned size) {
    module_ = orThrow(llvm::parseBitcodeFile(llvm::MemoryBufferRef(bitcode, "model"), llvm_));
    size_ = size;
    keepHalf(*module_, Half::Second);
    if (hasGiantFunctions(*module_)) {
      // The usual register allocator takes quadratic time on them.
      machine_ = makeTargetMachine(llvm::CodeGenOptLevel::None);
    } else if (!isSmall()) {
      improve();
    }
    return emitObject(*module_, *machine_);
  }

  void improve() {
    if (!context_.optimises) return;
    // A build with sanitizers has none.
    const std::string runtime = context_.installation.read("runtime.bc");
    if (!runtime.empty()) importRuntime(*module_, runtime);
    for (llvm::GlobalObject& object : module_->global_objects()) {
      const bool isModelsOrRuntimes =
          object.getName().starts_with("el_") || object.getName().contains("6elapse");
      if (isModelsOrRuntimes) object.setDSOLocal(true);
    }
    optimise(*module_, *machine_, isSmall() ? Effort::Thorough : Effort::Brisk);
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
  if (!generator.lower(program)) return std::nullopt;
  return generator.print();
}

}  // namespace elapse
