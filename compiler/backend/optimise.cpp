#include "compiler/backend/optimise.h"

#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>
#include <llvm/Transforms/IPO/Inliner.h>

#include "compiler/backend/inlining.h"
#include "compiler/backend/target.h"

namespace elapse {
namespace {

constexpr const char* kBeforeInlining =
    "function(lower-expect,sroa,simplifycfg,early-cse),ipsccp,globalopt,always-inline";
constexpr const char* kWhileInlining = "function(sroa,early-cse<memssa>,simplifycfg),function-attrs";
constexpr const char* kAfterInlining = "deadargelim,globalopt,elim-avail-extern,globaldce";
constexpr const char* kPolishing =
    "function(instcombine<no-verify-fixpoint>,jump-threading,simplifycfg,"
    "loop-mssa(loop-rotate,licm,simple-loop-unswitch),loop(loop-idiom,indvars),gvn,"
    "instcombine<no-verify-fixpoint>,jump-threading,dse,adce,simplifycfg)";

llvm::ModulePassManager passesOf(Pipeline pipeline, llvm::PassBuilder& builder, int inlinerThreshold) {
  if (pipeline == Pipeline::Complete)
    return builder.buildPerModuleDefaultPipeline(llvm::OptimizationLevel::O2);
  llvm::ModulePassManager passes;
  if (pipeline == Pipeline::Polishing) {
    orThrow(builder.parsePassPipeline(passes, kPolishing));
    return passes;
  }
  llvm::ModuleInlinerWrapperPass inliner(llvm::getInlineParams(inlinerThreshold), false);
  orThrow(builder.parsePassPipeline(passes, kBeforeInlining));
  orThrow(builder.parsePassPipeline(inliner.getPM(), kWhileInlining));
  passes.addPass(std::move(inliner));
  orThrow(builder.parsePassPipeline(passes, kAfterInlining));
  return passes;
}

}  // namespace

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Pipeline pipeline) {
  llvm::PipelineTuningOptions tuning;
  // Checked loops don't vectorise, and unrolling them costs more compile time than it saves.
  tuning.LoopVectorization = false;
  tuning.LoopInterleaving = false;
  tuning.LoopUnrolling = false;
  if (pipeline != Pipeline::Polishing) tuning.InlinerThreshold = planInlining(module);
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
  passesOf(pipeline, builder, tuning.InlinerThreshold).run(module, modules);
}

}  // namespace elapse
