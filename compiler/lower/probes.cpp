// What -g adds to a routine. The modeller's locals lie at fixed distances from its ElCall, and each of the
// modeller's statements begins with a probe.
#include <llvm/IR/InlineAsm.h>

#include "compiler/lower/emitter.h"
#include "compiler/lower/inspection.h"

namespace elapse {
namespace {

// The rest are the checker's own, or private to an expansion.
bool isModellersLocal(const Routine& routine, const Variable& local) {
  const bool isObject = local.index == 0 && routine.owner != nullptr && local.name == routine.owner->name;
  return isObject || (!local.name.empty() && local.location.via == nullptr);
}

}  // namespace

// Returns where each local lies; null for those that can stay in registers.
std::vector<Value*> Emitter::openScope(const Routine& routine) {
  std::vector<Value*> homes(routine.locals.size());
  if (unit_.inspection == nullptr) return homes;
  hasProbes_ = firstModellersStatement(routine) != nullptr;
  if (routine.isHidden && !hasProbes_) return homes;
  speakFor(routine.title, routine.location, frame_ != nullptr ? nullptr : argument(0),
           routine.isHidden && routine.location.via != nullptr);

  std::int64_t end = frame_ != nullptr ? calleeFrameOffset_ : std::int64_t{sizeof(ElCall)};
  std::vector<ShownLocal> shown;
  for (const auto& local : routine.locals) {
    if (!isModellersLocal(routine, *local)) continue;
    shown.push_back({local.get(), end});
    end += sizeof(std::int64_t);
  }
  scope_ = unit_.inspection->scopeOf(routine, shown);
  {
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(entry_->getTerminator());
    if (frame_ != nullptr) {
      calleeFrameOffset_ = end;
    } else {
      ownCall_ = newSlot(llvm::ArrayType::get(unit_.ptr, end / sizeof(void*)), "call");
      store(caller_, ownCall_, offsetof(ElCall, caller), unit_.tags().call);
    }
    for (const auto& [local, offset] : shown) homes[local->index] = offsetBy(ownCall_, offset);
    // No register need hold the frame, so gdb is given a copy of its address that stays put.
    llvm::AllocaInst* callHolder = newSlot(unit_.ptr, "call holder");
    ir_.CreateStore(ownCall_, callHolder, true);
    unit_.inspection->dwarf().describeRoutine(function_, routine, shown, *callHolder);
  }
  function_.addFnAttr(llvm::Attribute::NoInline);
  moveToLine(hasProbes_ ? 0 : function_.getSubprogram()->getLine());
  return homes;
}

void Emitter::moveToLine(unsigned line) {
  ir_.SetCurrentDebugLocation(llvm::DILocation::get(unit_.context, line, 0, function_.getSubprogram()));
}

// A loop comes back to its heading before each further pass.
bool Emitter::isProbed(const Node& node) const {
  if (!hasProbes_) return false;
  return isModellersStatement(node) ||
         (node.op == Op::Poll && where_.via == nullptr && where_.line != probed_.line);
}

Value* Emitter::evaluateProbed(const Node& node) {
  const unsigned outerLine = statementLine_;
  const llvm::SaveAndRestore inside(statementLine_, where_.line);
  moveToLine(where_.line);
  // An instruction that is neither moved nor copied, and before which all is stored: gdb stops there.
  llvm::CallInst* anchor = ir_.CreateCall(
      llvm::InlineAsm::get(llvm::FunctionType::get(unit_.voidType, false), "nop", "~{memory}", true));
  anchor->setCannotDuplicate();
  anchor->setConvergent();
  ElSiteRole role = probed_.line == where_.line ? kElWithinLine : kElBeginsLine;
  if (probed_.line == 0) role = kElBeginsRoutine;
  probed_ = where_;
  unit_.inspection->noteSource(*where_.file);
  probeIf("el_probes_statements", "el_probe_statement", [&] {
    store(unit_.inspection->extend(unit_.site(where_, title_, false), scope_, role), ownCall_,
          offsetof(ElCall, site), unit_.tags().call);
    return ownCall_;
  });
  Value* value = evaluateOperation(node);
  // The way out of the routine counts as its last line.
  if (outerLine != 0) moveToLine(outerLine);
  return value;
}

void Emitter::probeReturn() {
  if (scope_ == nullptr) return;
  const llvm::SaveAndRestore last(where_, probed_.line != 0 ? probed_ : where_);
  probeIf("el_probes_statements", "el_probe_return", [this] { return at(); });
}

void Emitter::probeIf(const char* flag, const char* probe, llvm::function_ref<Value*()> subject) {
  Value* isOn =
      ir_.CreateIsNotNull(ir_.CreateLoad(unit_.i8, unit_.module().getOrInsertGlobal(flag, unit_.i8)));
  whenRarely(isOn, [&] {
    Value* argument = subject();
    ir_.CreateCall(unit_.module().getOrInsertFunction(probe, unit_.voidType, argument->getType()),
                   {argument});
  });
}

}  // namespace elapse
