#include "compiler/lower/exposure_table.h"

#include "compiler/link/c_header.h"
#include "runtime/foreign/exposure.h"

namespace elapse {
namespace {

ElFieldKind kindOfField(Type type) {
  return type.is(Mode::Text) ? kElTextField : type.isFractional() ? kElFractionalField : kElWholeField;
}

llvm::Function* assignerOf(Unit& unit, const Variable& attribute) {
  return unit.helper(fmt::format("assign {}", static_cast<const void*>(&attribute)),
                     "assign " + attribute.name,
                     unit.functionType({{kIntegerType, kIntegerType, kDoubleType, kTextType}, {}, kNoType}),
                     [&attribute](Emitter& emitter) { emitter.emitAssigner(attribute); });
}

void addFields(Unit& unit, const Class& type, std::vector<ExposureToC::Field> fields,
               std::vector<llvm::Constant*>& entries) {
  static_assert(sizeof(ElField) == 48 && sizeof(ElExposure) == 24);
  const LinkedProgram& linked = unit.linked;
  std::ranges::sort(fields, {}, [&](const auto& field) { return linked.layout.offsetOf(*field.attribute); });
  for (const auto& [attribute, access] : fields) {
    const bool isWatched = linked.conditions.interestIn(*attribute) != Interest::None;
    entries.push_back(llvm::ConstantStruct::getAnon(
        {unit.integer(linked.hierarchy.numberOf(type)), unit.integer(linked.layout.offsetOf(*attribute)),
         unit.integer(isWatched ? linked.layout.watchOffsetOf(*attribute) : 0), unit.string(attribute->name),
         unit.integer(kindOfField(attribute->type)),
         access == ExposureToC::Access::ReadOnly ? unit.null() : assignerOf(unit, *attribute)}));
  }
}

}  // namespace

void useExposure(Unit& unit, Emitter& emitter, const ExposureToC& exposure) {
  const std::string facts = factsForC(exposure, unit.linked.layout);
  if (facts.empty()) return;
  std::vector<llvm::Constant*> entries;
  const std::unordered_set<const Class*> shown(exposure.classes().begin(), exposure.classes().end());
  for (const Class* type : unit.linked.hierarchy.concrete()) {
    if (shown.contains(type)) addFields(unit, *type, exposure.fieldsOf(*type), entries);
  }
  llvm::Constant* fields = unit.null();
  if (!entries.empty()) {
    auto* type = llvm::ArrayType::get(entries.front()->getType(), entries.size());
    fields = unit.privateData(llvm::ConstantArray::get(type, entries), "fields");
  }
  llvm::Constant* table =
      llvm::ConstantStruct::getAnon({fields, unit.integer(std::ssize(entries)), unit.string(facts)});
  emitter.ir().CreateCall(unit.runtime(RuntimeFunction::el_use_exposure),
                          {unit.privateData(table, "exposure")});
}

}  // namespace elapse
