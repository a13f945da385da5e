#include "compiler/backend/optimise.h"

#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>

#include "compiler/backend/target.h"

namespace elapse {
namespace {

// Above the usual 225, since checks make even a short routine look long.
constexpr int kInlinerThreshold = 400;

constexpr const char* kBriskPipeline =
    "function(lower-expect,sroa,early-cse,simplifycfg),globalopt,"
    "cgscc(inline,function-attrs,function(sroa,early-cse<memssa>,instcombine<no-verify-fixpoint>,"
    "jump-threading,simplifycfg,loop-mssa(loop-rotate,licm),gvn,dse,adce,instcombine<no-verify-fixpoint>,"
    "simplifycfg)),elim-avail-extern,globaldce";

// A failed check costs no time, so it should not keep a small routine from being inlined.
void discountFailures(llvm::Module& module) {
  for (llvm::Function& function : module) {
    if (function.doesNotReturn()) function.addFnAttr("call-inline-cost", "0");
  }
}

}  // namespace

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Effort effort) {
  llvm::PipelineTuningOptions tuning;
  // Checked loops don't vectorise, and unrolling them costs more compile time than it saves.
  tuning.LoopVectorization = false;
  tuning.LoopInterleaving = false;
  tuning.LoopUnrolling = false;
  tuning.InlinerThreshold = kInlinerThreshold;
  tuning.SLPVectorization = false;
  llvm::PassInstrumentationCallbacks callbacks;
  llvm::OptNoneInstrumentation skipsGiants(false);
  skipsGiants.registerCallbacks(callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager cycles;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder(&machine, tuning, std::nullopt, &callbacks);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(cycles);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, cycles, modules);
  llvm::ModulePassManager passes;
  if (effort == Effort::Thorough) {
    discountFailures(module);
    passes = builder.buildPerModuleDefaultPipeline(llvm::OptimizationLevel::O2);
  } else {
    orThrow(builder.parsePassPipeline(passes, kBriskPipeline));
  }
  passes.run(module, modules);
}

}  // namespace elapse
