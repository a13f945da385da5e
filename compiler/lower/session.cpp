// The bodies of definitions, lowered a few routines at a time.
#include <unordered_set>

#include "compiler/link/c_header.h"
#include "compiler/lower/emitter.h"
#include "compiler/lower/exposure_table.h"
#include "compiler/lower/lower.h"
#include "compiler/lower/program_table.h"

namespace elapse {

struct LoweringSession::State {
  State(const Program& program, Subsystems subsystems)
      : subsystems(subsystems), linked(program, Extent::Open, unused) {}

  void gatherNewCollectors();
  void reachInitializers(const Module& home, Diagnostics& diagnostics);
  llvm::Function* defineSetUp(Unit& unit, const std::optional<ExposureToC>& exposure);
  std::optional<ExposureToC> exposeToNewRoutines(Diagnostics& diagnostics);
  void updateValueCallers(Unit& unit, llvm::Function& setUp);

  Subsystems subsystems;
  Diagnostics unused;  // An open program reports nothing until it is given a root.
  LinkedProgram linked;
  Ledger ledger;
  std::unordered_set<const Module*> used;
  std::unordered_set<const Module*> initialized;
  bool hasFailed = false;

  // How much of each growing list earlier increments have dealt with.
  std::size_t increments = 0;
  std::size_t symbolsSeen = 0;
  std::size_t routinesSeen = 0;
  std::size_t classesEntered = 0;
  std::size_t valuesSeen = 0;
  std::size_t valueCallsSeen = 0;
};

void LoweringSession::State::gatherNewCollectors() {
  const auto& symbols = linked.program.modules.back()->symbols;
  for (; symbolsSeen < symbols.size(); ++symbolsSeen) {
    const auto* collector = symbols[symbolsSeen]->as<Collector>();
    if (collector != nullptr && collector->subject->storage == Storage::Global)
      linked.hierarchy.addCollector(*collector);
  }
}

// A body that uses any subsystem may rely on all that its own module imports, since one subsystem can fill
// another's data. Initialisers use only what their modules import, so one pass from the last module is
// enough.
void LoweringSession::State::reachInitializers(const Module& home, Diagnostics& diagnostics) {
  const auto finished = llvm::ArrayRef(linked.program.modules).drop_back();
  const auto isTouched = [this](const auto& module) { return linked.reach.touches(*module); };
  if (&home != linked.program.modules.back().get() && llvm::any_of(finished, isTouched)) used.insert(&home);
  for (const auto& module : llvm::reverse(finished)) {
    if (!used.contains(module.get()) && !isTouched(module)) continue;
    used.insert(module.get());
    for (const Module::Import& import : module->imports) used.insert(import.module);
    for (const Routine* initializer : module->initializers) linked.reach.addRoot(*initializer, diagnostics);
  }
}

// More foreign routines may have been declared since the last increment.
std::optional<ExposureToC> LoweringSession::State::exposeToNewRoutines(Diagnostics& diagnostics) {
  const auto isUsersC = [](const Routine* routine) { return routine->isForeign && !routine->isHidden; };
  if (llvm::none_of(llvm::drop_begin(linked.reach.routines(), routinesSeen), isUsersC)) return std::nullopt;
  ExposureToC exposure(linked.program, linked.hierarchy);
  linked.reach.addRoots(exposure, diagnostics);
  return exposure;
}

llvm::Function* LoweringSession::State::defineSetUp(Unit& unit, const std::optional<ExposureToC>& exposure) {
  return unit.helper("set up", "set up", llvm::FunctionType::get(unit.voidType, false),
                     [this, &unit, &exposure](Emitter& emitter) {
                       if (exposure) useExposure(unit, emitter, *exposure);
                       const Classes& created = linked.reach.createdClasses();
                       for (; classesEntered < created.size(); ++classesEntered)
                         enterInClassTable(unit, emitter, *created[classesEntered]);
                       for (const auto& module : linked.program.modules) {
                         if (!used.contains(module.get()) || !initialized.insert(module.get()).second)
                           continue;
                         for (const Routine* initializer : module->initializers)
                           emitter.callOutermost(*initializer);
                       }
                       emitter.ir().CreateRetVoid();
                     });
}

// The calls of routine values in earlier increments must learn of the values that this one makes.
void LoweringSession::State::updateValueCallers(Unit& unit, llvm::Function& setUp) {
  const std::size_t valueCount = linked.reach.routineValues().size();
  if (std::exchange(valuesSeen, valueCount) != valueCount) valueCallsSeen = 0;
  llvm::IRBuilder<> ir(setUp.getEntryBlock().getTerminator());
  for (; valueCallsSeen < ledger.valueCalls.size(); ++valueCallsSeen) {
    const CallShape& shape = ledger.valueCalls[valueCallsSeen];
    ir.CreateStore(valueCallerOf(unit, shape, false), unit.valueCallerSlot(shape));
    unit.emitPending();
  }
}

LoweringSession::LoweringSession(const Program& program, Subsystems subsystems)
    : state_(std::make_unique<State>(program, subsystems)) {}

LoweringSession::~LoweringSession() = default;

LoweringSession::Increment LoweringSession::lower(const Definition& definition, llvm::LLVMContext& context,
                                                  Diagnostics& diagnostics) {
  State& state = *state_;
  const std::size_t errorsBefore = diagnostics.errorCount();
  const bool initialises = state.subsystems == Subsystems::Initialised;
  if (initialises) state.gatherNewCollectors();
  state.linked.reach.addRoot(*definition.body, diagnostics);
  if (initialises) state.reachInitializers(*definition.module, diagnostics);
  const std::optional<ExposureToC> exposure = state.exposeToNewRoutines(diagnostics);
  if (exposure) state.reachInitializers(*definition.module, diagnostics);  // For the hooks that it brought.
  // A mistake is reported once, and any later body might reach the same code.
  state.hasFailed = state.hasFailed || diagnostics.errorCount() > errorsBefore;
  if (state.hasFailed) return {};

  Increment increment;
  Unit unit(state.linked, state.ledger, context);
  if (state.increments++ == 0) defineProgramTable(unit, unit.null(), unit.null());
  llvm::Function* setUp = state.defineSetUp(unit, exposure);
  if (exposure) increment.facts = factsForC(*exposure, state.linked.layout);
  increment.entry = fmt::format("el.entry#{}", state.increments);
  unit.exported(increment.entry, setUp->getFunctionType(), [&](Emitter& emitter) {
    llvm::IRBuilder<>& ir = emitter.ir();
    Value* isFirst = unit.privateData(ir.getTrue(), "is first", false);
    emitter.when(ir.CreateLoad(unit.i1, isFirst), [&] {
      ir.CreateStore(ir.getFalse(), isFirst);
      ir.CreateCall(setUp);
    });
    emitter.callOutermost(*definition.body);
    ir.CreateRetVoid();
  });
  unit.emitPending();
  state.updateValueCallers(unit, *setUp);
  increment.module = unit.finish();

  for (const auto& routines = state.linked.reach.routines(); state.routinesSeen < routines.size();
       ++state.routinesSeen) {
    increment.routines.push_back(routines[state.routinesSeen]);
    if (routines[state.routinesSeen]->isForeign)
      increment.foreignRoutines.push_back(routines[state.routinesSeen]);
  }
  return increment;
}

}  // namespace elapse
