#include "compiler/backend/optimise.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>
#include <llvm/Transforms/IPO/Inliner.h>

#include "compiler/backend/inlining.h"
#include "compiler/backend/target.h"

namespace elapse {
namespace {

constexpr unsigned kMostInstructionsForLavish = 10'000;
constexpr unsigned kMostInstructionsForThrifty = 30'000;

struct Recipe {
  const char* beforeInlining;
  const char* whileInlining;
  const char* polishing;
  int limitAtRareCalls;  // For the inliner.
};

constexpr Recipe kLavish{"function(lower-expect,sroa,simplifycfg,early-cse),ipsccp,globalopt,always-inline",
                         "function(sroa,early-cse<memssa>,simplifycfg),function-attrs",
                         "instcombine<no-verify-fixpoint>,jump-threading,simplifycfg,"
                         "loop-mssa(loop-rotate,licm,simple-loop-unswitch),loop(loop-idiom,indvars),gvn,"
                         "instcombine<no-verify-fixpoint>,jump-threading,dse,adce,simplifycfg",
                         45};
constexpr Recipe kThrifty{
    "function(lower-expect,sroa,simplifycfg),globalopt,always-inline",
    "function(sroa,early-cse,simplifycfg),function-attrs",
    "instcombine<no-verify-fixpoint>,jump-threading,simplifycfg,loop-mssa(loop-rotate,licm),"
    "early-cse<memssa>,dse,adce,simplifycfg",
    0};
constexpr const char* kAfterInlining = "deadargelim,globalopt,elim-avail-extern,globaldce";

// The costly passes earn their time in nested loops, and in a loop that calls nothing.
bool hasTightLoop(const llvm::LoopInfo& loops) {
  const auto callsOut = [](const llvm::BasicBlock* block) {
    return llvm::any_of(*block, [](const llvm::Instruction& instruction) {
      const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      return call != nullptr && !llvm::isa<llvm::IntrinsicInst>(call) && !call->doesNotAccessMemory() &&
             !call->hasFnAttr(llvm::Attribute::Cold);
    });
  };
  return llvm::any_of(loops, [&](const llvm::Loop* loop) {
    return !loop->isInnermost() || llvm::none_of(loop->blocks(), callsOut);
  });
}

class Polisher : public llvm::PassInfoMixin<Polisher> {
 public:
  Polisher(llvm::PassBuilder& builder, const Recipe& recipe) {
    orThrow(builder.parsePassPipeline(usual_, recipe.polishing));
    orThrow(builder.parsePassPipeline(forTightLoops_, kLavish.polishing));
  }

  llvm::PreservedAnalyses run(llvm::Function& function, llvm::FunctionAnalysisManager& analyses) {
    return (hasTightLoop(analyses.getResult<llvm::LoopAnalysis>(function)) ? forTightLoops_ : usual_)
        .run(function, analyses);
  }

 private:
  llvm::FunctionPassManager usual_;
  llvm::FunctionPassManager forTightLoops_;
};

llvm::ModulePassManager passesOf(Pipeline pipeline, const Recipe& recipe, llvm::PassBuilder& builder,
                                 int inlinerThreshold) {
  if (pipeline == Pipeline::Complete)
    return builder.buildPerModuleDefaultPipeline(llvm::OptimizationLevel::O2);
  llvm::ModulePassManager passes;
  if (pipeline == Pipeline::Polishing) {
    passes.addPass(llvm::createModuleToFunctionPassAdaptor(Polisher(builder, recipe)));
    return passes;
  }
  llvm::InlineParams limits = llvm::getInlineParams(inlinerThreshold);
  limits.ColdCallSiteThreshold = recipe.limitAtRareCalls;
  llvm::ModuleInlinerWrapperPass inliner(limits, false);
  orThrow(builder.parsePassPipeline(passes, recipe.beforeInlining));
  orThrow(builder.parsePassPipeline(inliner.getPM(), recipe.whileInlining));
  passes.addPass(std::move(inliner));
  orThrow(builder.parsePassPipeline(passes, kAfterInlining));
  return passes;
}

}  // namespace

Effort effortFor(llvm::Module& module) {
  const unsigned size = module.getInstructionCount();
  if (size < kMostInstructionsForLavish) return Effort::Lavish;
  return size < kMostInstructionsForThrifty ? Effort::Thrifty : Effort::Frugal;
}

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Pipeline pipeline, Effort effort) {
  llvm::PipelineTuningOptions tuning;
  // Checked loops don't vectorise, and unrolling them costs more compile time than it saves.
  tuning.LoopVectorization = false;
  tuning.LoopInterleaving = false;
  tuning.LoopUnrolling = false;
  if (pipeline != Pipeline::Polishing) tuning.InlinerThreshold = planInlining(module, effort);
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
  passesOf(pipeline, effort == Effort::Lavish ? kLavish : kThrifty, builder, tuning.InlinerThreshold)
      .run(module, modules);
}

}  // namespace elapse
