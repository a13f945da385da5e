// A whole program, from its C `main` down.
#include "compiler/lower/lower.h"

#include "compiler/link/c_header.h"
#include "compiler/lower/catalog_table.h"
#include "compiler/lower/emitter.h"
#include "compiler/lower/exposure_table.h"
#include "compiler/lower/inspection.h"
#include "compiler/lower/program_table.h"

namespace elapse {
namespace {

Extent extentFor(const LoweringOptions& options) {
  return options.isInspectable ? Extent::Inspected : Extent::Whole;
}

llvm::FunctionType* actionType(const Unit& unit) { return llvm::FunctionType::get(unit.voidType, false); }

llvm::Function* programBody(Unit& unit, const std::vector<Connector>& connectors) {
  return unit.helper("program", "program", actionType(unit), [&](Emitter& emitter) {
    emitter.ir().CreateCall(unit.runtime(RuntimeFunction::el_use_catalog), {defineCatalog(unit)});
    useExposure(unit, emitter, unit.linked.exposure);
    for (const Connector& connector : connectors) emitter.connect(connector);
    for (const auto& module : unit.linked.program.modules) {
      for (const Routine* initializer : module->initializers) emitter.callOutermost(*initializer);
    }
    for (const auto& module : unit.linked.program.modules) {
      if (module->main != nullptr) emitter.callOutermost(*module->main);
    }
    emitter.ir().CreateRetVoid();
  });
}

llvm::Constant* snapOf(Unit& unit) {
  for (const auto& module : llvm::reverse(unit.linked.program.modules)) {
    if (module->snap == nullptr) continue;
    return unit.helper("snap", "snap", unit.functionType({}), [snap = module->snap](Emitter& emitter) {
      emitter.speakForCaller();
      emitter.callRoutine(*snap, {});
      emitter.ir().CreateRetVoid();
    });
  }
  return unit.null();
}

// An experiment runs the program many times over. Every global must have been made by now.
void zeroGlobalsAtStart(Unit& unit, llvm::Function& run) {
  llvm::IRBuilder<> ir(run.getEntryBlock().getTerminator());
  for (llvm::GlobalVariable* global : unit.globals()) ir.CreateStore(global->getInitializer(), global);
}

void defineMain(Unit& unit, llvm::Constant* program) {
  auto* type = llvm::FunctionType::get(unit.i32, {unit.i32, unit.ptr}, false);
  unit.exported("main", type, [&unit, program](Emitter& emitter) {
    const auto start = unit.module().getOrInsertFunction("el_main", unit.i32, unit.ptr, unit.i32, unit.ptr);
    emitter.ir().CreateRet(
        emitter.ir().CreateCall(start, {program, emitter.argument(0), emitter.argument(1)}));
  });
}

}  // namespace

std::unique_ptr<llvm::Module> lowerProgram(const Program& program, llvm::LLVMContext& context,
                                           Diagnostics& diagnostics, const LoweringOptions& options) {
  const std::size_t errorsBefore = diagnostics.errorCount();
  LinkedProgram linked(program, extentFor(options), diagnostics, options.isShared);
  if (diagnostics.errorCount() > errorsBefore) return nullptr;
  if (options.simplifies) linked.simplify(extentFor(options));

  Ledger ledger;
  Unit unit(linked, ledger, context);
  std::optional<Inspection> inspection;
  if (options.isInspectable) unit.inspection = &inspection.emplace(unit);
  // Callees first, so that their frames can be made part of their callers' and of notices.
  for (const Routine* routine : linked.calls.waitingRoutines()) unit.routine(*routine);
  unit.emitPending();
  llvm::Function* run = programBody(unit, options.connectors);
  run->addFnAttr(kRunsOnce);
  llvm::Constant* table = defineProgramTable(unit, run, snapOf(unit));
  if (!options.isShared) defineMain(unit, table);
  unit.emitPending();
  if (inspection) inspection->finish();
  zeroGlobalsAtStart(unit, *run);
  return unit.finish();
}

ForeignNeeds foreignNeedsOf(const Program& program, const LoweringOptions& options) {
  Diagnostics ignored;
  const LinkedProgram linked(program, extentFor(options), ignored, options.isShared);
  ForeignNeeds needs{linked.reach.routines(), factsForC(linked.exposure, linked.layout)};
  std::erase_if(needs.routines, [](const Routine* routine) { return !routine->isForeign; });
  return needs;
}

}  // namespace elapse
