#include "compiler/backend/model_builder.h"

#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

#include <future>

#include "compiler/backend/giant_functions.h"
#include "compiler/backend/inline_runtime.h"
#include "compiler/backend/mpi.h"
#include "compiler/backend/optimise.h"
#include "compiler/backend/rare_functions.h"
#include "compiler/backend/shares.h"
#include "compiler/backend/target.h"
#include "compiler/lower/lower.h"

namespace elapse {
namespace {

constexpr unsigned kInstructionsWorthTwoThreads = 5'000;

// Otherwise a model's speed would vary by some percent with whatever the linker happens to put before its
// code.
void alignToCacheLines(llvm::Module& module) {
  constexpr std::uint64_t kCacheLine = 64;
  for (llvm::Function& function : module) {
    if (!function.isDeclaration() && !function.hasFnAttribute(llvm::Attribute::Cold))
      function.setAlignment(llvm::Align(kCacheLine));
  }
}

// One for each thread.
class CodeGenerator {
 public:
  CodeGenerator(const BuildContext& context, const LoweringOptions& options)
      : context_(context), options_(options), machine_(makeMachine(context.optimises)) {
    llvm_.setDiscardValueNames(true);
  }

  // Only a reader needs the names of values, and they slow every pass.
  void keepNames() { llvm_.setDiscardValueNames(false); }

  bool lower(const Program& program) {
    module_ = lowerProgram(program, llvm_, context_.diagnostics, options_);
    if (!module_) return false;
    module_->setTargetTriple(machine_->getTargetTriple().str());
    module_->setDataLayout(machine_->createDataLayout());
    size_ = module_->getInstructionCount();
    verify(*module_);
    if (context_.optimises) prepareForOptimising();
    return true;
  }

  std::string print() {
    inlineCalls();
    if (!isSmall()) polish();
    std::string text;
    llvm::raw_string_ostream(text) << *module_;
    return text;
  }

  std::vector<std::string> makeObjects() {
    if (context_.isInspectable) keepBlocksInOrder();
    if (effort_ != Effort::Lavish) keepInstructionsInOrder();
    if (!inlinesInShares()) inlineCalls();
    if (isSmall()) return {emitObject(*module_, *machine_)};
    // Each share would describe all the globals in its DWARF, and only one of them rightly.
    if (context_.isInspectable) return {polishAndEmit()};
    (inlinesInShares() ? planSharesBeforeInlining : planShares)(*module_);
    std::string bitcode;
    llvm::raw_string_ostream stream(bitcode);
    llvm::WriteBitcodeToFile(*module_, stream);
    // It runs later on this thread if no other can be started.
    std::future<std::string> second = std::async([&] { return makeFrom(bitcode, Share::Second); });
    std::vector<std::string> objects{make(Share::First)};
    if (inlinesInShares()) objects.push_back(makeFrom(bitcode, Share::Rare));
    objects.push_back(second.get());
    return objects;
  }

 private:
  [[nodiscard]] std::unique_ptr<llvm::TargetMachine> makeMachine(bool optimises) const {
    return makeTargetMachine(optimises ? llvm::CodeGenOptLevel::Default : llvm::CodeGenOptLevel::None,
                             options_.isShared ? llvm::Reloc::PIC_ : llvm::Reloc::Static);
  }

  [[nodiscard]] bool isSmall() const { return size_ < kInstructionsWorthTwoThreads; }
  [[nodiscard]] bool inlinesInShares() const { return effort_ == Effort::Frugal && !context_.isInspectable; }

  void prepareForOptimising() {
    // A build with sanitizers has none.
    const std::string runtime = context_.installation.read("runtime.bc");
    if (!runtime.empty()) importRuntime(*module_, runtime);
    for (llvm::GlobalObject& object : module_->global_objects()) {
      const bool isModelsOrRuntimes =
          object.getName().starts_with("el_") || object.getName().contains("6elapse");
      if (isModelsOrRuntimes) object.setDSOLocal(true);
    }
    effort_ = effortFor(*module_);
    if (inlinesInShares()) markRareFunctions(*module_);
    (context_.isInspectable ? exemptGiantFunctions : divideGiantFunctions)(*module_);
  }

  [[nodiscard]] std::string makeFrom(const std::string& bitcode, Share share) const {
    CodeGenerator other(context_, options_);
    other.effort_ = effort_;
    other.size_ = size_;
    other.module_ = orThrow(llvm::getLazyBitcodeModule(llvm::MemoryBufferRef(bitcode, "model"), other.llvm_));
    return other.make(share);
  }

  std::string make(Share share) {
    keepShare(*module_, share);
    if (share == Share::Rare) return emitObject(*module_, *makeMachine(false));
    if (inlinesInShares()) inlineCalls();
    return polishAndEmit();
  }

  std::string polishAndEmit() {
    if (hasExemptFunctions(*module_)) {
      // The usual register allocator takes quadratic time on them.
      machine_ = makeMachine(false);
    } else {
      polish();
    }
    return emitObject(*module_, *machine_);
  }

  void polish() {
    if (context_.optimises) optimise(*module_, *machine_, Pipeline::Polishing, effort_);
  }

  // A small program is optimised completely.
  void inlineCalls() {
    if (!context_.optimises) return;
    optimise(*module_, *machine_, isSmall() ? Pipeline::Complete : Pipeline::Inlining, effort_);
    alignToCacheLines(*module_);
  }

  const BuildContext& context_;
  const LoweringOptions& options_;
  std::unique_ptr<llvm::TargetMachine> machine_;
  llvm::LLVMContext llvm_;
  std::unique_ptr<llvm::Module> module_;
  Effort effort_ = Effort::Lavish;
  unsigned size_ = 0;  // Of the whole program, in instructions.
};

LoweringOptions loweringOptionsOf(const BuildContext& context) {
  return {.simplifies = context.optimises, .isInspectable = context.isInspectable};
}

// `lastArguments` go to the linker after the model and the runtime.
std::optional<std::string> buildModel(const Program& program, const BuildContext& context,
                                      LinkProduct product, const std::vector<std::string>& lastArguments) {
  LoweringOptions options = loweringOptionsOf(context);
  options.isShared = product == LinkProduct::SharedLibrary;
  const ForeignNeeds needs = foreignNeedsOf(program, options);
  const auto connectors = context.nativeCode.prepare(needs, context.inputs);
  if (connectors) options.connectors = *connectors;
  CodeGenerator generator(context, options);
  if (!generator.lower(program) || !connectors) return std::nullopt;
  std::vector<MemoryFile> objects;
  std::vector<std::string> arguments;
  for (const std::string& bytes : generator.makeObjects())
    arguments.push_back(objects.emplace_back(bytes).path());
  arguments.push_back(context.installation.file("libelapse_runtime.a"));
  arguments.insert(arguments.end(), lastArguments.begin(), lastArguments.end());
  return context.nativeCode.linkWith(product, arguments, needs.routines, context.inputs);
}

}  // namespace

std::optional<std::string> buildExecutable(const Program& program, const BuildContext& context) {
  if (!context.usesMpi) return buildModel(program, context, LinkProduct::Program, {});
  const std::optional<MpiSupport> mpi = prepareMpi(context.installation, context.diagnostics);
  return mpi ? buildModel(program, context, LinkProduct::Program, mpi->linkerArguments) : std::nullopt;
}

// All else is hidden, so that each library in a process has a runtime of its own. The addresses that a
// runtime reserves are never given back, so it stays loaded to use them again.
std::optional<std::string> buildSharedLibrary(const Program& program, const BuildContext& context,
                                              const std::string& fileName, const std::string& name) {
  const MemoryFile exports(fmt::format("{{ global: elapse_*; {}_open; local: *; }};", name));
  std::vector<std::string> arguments{"--version-script=" + exports.path(),
                                     "-Bsymbolic",
                                     "-z",
                                     "nodelete",
                                     "--soname=" + fileName,
                                     "--undefined=elapse_open"};
  if (name != "elapse") arguments.push_back("--defsym=" + name + "_open=elapse_open");
  // A sanitizer's own symbols come from the host.
  if (!__has_feature(address_sanitizer)) arguments.emplace_back("--no-undefined");
  return buildModel(program, context, LinkProduct::SharedLibrary, arguments);
}

std::optional<std::string> printLlvmIr(const Program& program, const BuildContext& context) {
  const LoweringOptions options = loweringOptionsOf(context);
  CodeGenerator generator(context, options);
  generator.keepNames();
  if (!generator.lower(program)) return std::nullopt;
  return generator.print();
}

}  // namespace elapse
