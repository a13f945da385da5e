#include "compiler/lower/program_table.h"

#include "compiler/lower/emitter.h"
#include "compiler/lower/lower.h"

namespace elapse {
namespace {

llvm::Constant* int32(const Unit& unit, std::int32_t value) {
  return llvm::ConstantInt::getSigned(unit.i32, value);
}

ElClassKind kindOf(const Class& type) {
  if (type.classKind == ClassKind::Process) return kElProcessClass;
  if (type.classKind != ClassKind::Event) return kElObjectClass;
  return type.savesNotice ? kElSavedEventClass : kElEventClass;
}

std::int64_t rootFrameBytes(const Unit& unit, const Class& process) {
  const Routine& routine = *process.routine;
  if (!routine.takesObject) return unit.frameBytes(routine).value_or(0);
  std::int64_t bytes = 0;
  for (const Version& version :
       unit.linked.reach.versionsOf(routine, dispatchClass(routine, routine.given.front()))) {
    bytes = std::max(bytes, unit.frameBytes(*version.routine).value_or(0));
  }
  return bytes;
}

llvm::Constant* classEntry(Unit& unit, const Class& type) {
  const LinkedProgram& linked = unit.linked;
  const bool isMade = !unit.isOpen() && linked.reach.isCreated(type);
  const bool runs = isMade && type.isNotice() && type.routine != nullptr;
  const bool isNamed = runs && type.variable != nullptr && linked.reach.isUsed(*type.variable) &&
                       !linked.specialisation.neverRead.contains(type.variable);
  const std::int64_t frameBytes = runs && kindOf(type) == kElProcessClass ? rootFrameBytes(unit, type) : 0;
  return llvm::ConstantStruct::getAnon({
      unit.string(type.name),
      unit.integer(linked.layout.endOf(type) + frameBytes),
      int32(unit, kindOf(type)),
      int32(unit, linked.hierarchy.rankOf(type)),
      isMade ? creatorOf(unit, type) : unit.null(),
      isMade ? destroyerOf(unit, type) : unit.null(),
      runs ? starterOf(unit, type) : unit.null(),
      isMade && type.breakTies != nullptr ? comparatorOf(unit, *type.breakTies) : unit.null(),
      isNamed ? unit.global(*type.variable) : unit.null(),
      int32(unit, runs && type.isExternal ? 1 : 0),
  });
}

llvm::GlobalVariable* defineClassTable(Unit& unit) {
  llvm::GlobalVariable* table = unit.classTable();
  auto* type = llvm::cast<llvm::ArrayType>(table->getValueType());
  // The runtime describes its own classes.
  std::vector<llvm::Constant*> entries(kElFirstModelClass,
                                       llvm::Constant::getNullValue(type->getElementType()));
  for (const Class* concrete : unit.linked.hierarchy.concrete())
    entries.push_back(classEntry(unit, *concrete));
  table->setInitializer(llvm::ConstantArray::get(type, entries));
  table->setConstant(!unit.isOpen());
  return table;
}

ElParameterMode modeOf(Type type) {
  if (type.isFractional()) return kElDoubleParameter;
  if (type.is(Mode::Boolean)) return kElBooleanParameter;
  return type.is(Mode::Text) ? kElTextParameter : kElIntegerParameter;
}

std::vector<llvm::Constant*> parameterEntries(Unit& unit) {
  static_assert(sizeof(ElParameter) == 24 && offsetof(ElParameter, mode) == 16);
  std::vector<llvm::Constant*> entries;
  for (const auto& module : unit.linked.program.modules) {
    for (const Parameter& parameter : module->parameters) {
      entries.push_back(
          llvm::ConstantStruct::getAnon({unit.string(parameter.name), unit.string(parameter.defaultValue),
                                         int32(unit, modeOf(parameter.type))}));
    }
  }
  return entries;
}

llvm::Function* routineCaller(Unit& unit) {
  return unit.helper("call routine", "call routine", unit.functionType({}, unit.ptr), [](Emitter& emitter) {
    emitter.speakForCaller();
    emitter.callValue({}, emitter.retain(emitter.argument(1), kSubprogramType), {});
    emitter.ir().CreateRetVoid();
  });
}

}  // namespace

llvm::Constant* defineProgramTable(Unit& unit, llvm::Constant* run, llvm::Constant* snap) {
  static_assert(sizeof(ElProgram) == 64 && offsetof(ElProgram, usesModernGenerator) == 56);
  const std::vector<llvm::Constant*> parameters = parameterEntries(unit);
  llvm::Constant* parameterTable = unit.null();
  if (!parameters.empty()) {
    auto* type = llvm::ArrayType::get(parameters.front()->getType(), parameters.size());
    parameterTable = unit.privateData(llvm::ConstantArray::get(type, parameters), "parameters");
  }
  const bool isModern = llvm::any_of(unit.linked.program.modules,
                                     [](const auto& module) { return module->usesModernGenerator; });
  llvm::Constant* contents = llvm::ConstantStruct::getAnon(
      {defineClassTable(unit),
       unit.integer(std::ssize(unit.linked.hierarchy.concrete()) + kElFirstModelClass), parameterTable,
       unit.integer(std::ssize(parameters)), run, routineCaller(unit), snap, int32(unit, isModern ? 1 : 0)});
  return new llvm::GlobalVariable(unit.module(), contents->getType(), true,
                                  llvm::GlobalValue::ExternalLinkage, contents, kProgramSymbol);
}

void enterInClassTable(Unit& unit, Emitter& emitter, const Class& type) {
  llvm::IRBuilder<>& ir = emitter.ir();
  const auto entry = static_cast<std::size_t>(unit.linked.hierarchy.numberOf(type)) * sizeof(ElClass);
  const auto field = [&](std::size_t offset) {
    return ir.CreateInBoundsPtrAdd(unit.classTable(), ir.getInt64(entry + offset));
  };
  ir.CreateStore(creatorOf(unit, type), field(offsetof(ElClass, create)));
  ir.CreateStore(destroyerOf(unit, type), field(offsetof(ElClass, destroy)));
}

}  // namespace elapse
