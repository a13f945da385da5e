#include "compiler/lower/datum_entries.h"

#include "runtime/inspect/table.h"

namespace elapse {
namespace {

constexpr const char* kUnusedExcuse = "is never used by the model, so it is not kept";

ElDatumMode datumModeOf(Type type) {
  switch (type.mode) {
    case Mode::Real:
    case Mode::Double: return kElFractionalDatum;
    case Mode::Boolean: return kElBooleanDatum;
    case Mode::Alpha: return kElAlphaDatum;
    case Mode::Text: return kElTextDatum;
    case Mode::Reference: return kElReferenceDatum;
    case Mode::Subprogram: return kElRoutineDatum;
    default: return kElWholeDatum;
  }
}

// Each `describe` returns whether there is an entry to make.
class DatumWriter {
 public:
  DatumWriter(Unit& unit, const NamedDatum& datum)
      : unit_(unit), linked_(unit.linked), datum_(datum), place_(unit.integer(0)), block_(place_) {
    fields_.owner = kElGlobalOwner;
    fields_.excuse = "";
  }

  llvm::Constant* write() {
    const Symbol& symbol = *datum_.symbol;
    bool isKnown = false;
    if (const auto* variable = symbol.as<Variable>()) isKnown = describe(*variable);
    if (const auto* constant = symbol.as<Constant>()) isKnown = describe(*constant);
    if (const auto* set = symbol.as<Ownership>()) isKnown = describe(*set);
    if (const auto* result = symbol.as<Result>()) isKnown = describe(*result);
    if (symbol.kind == SymbolKind::Routine)
      isKnown = excuse("is a routine, and the debugger runs none of the model's code");
    return isKnown ? entry() : nullptr;
  }

  llvm::Constant* writeLocal(const ShownLocal& local) {
    const Type type = local.variable->type;
    setType(type);
    if (!type.isArray() && !type.is(Mode::Boolean)) fields_.bytes = sizeof(std::int64_t);
    fields_.owner = kElLocalOwner;
    place_ = unit_.integer(local.offset);
    return entry();
  }

 private:
  llvm::Constant* addressOf(llvm::Constant* global) const {
    return llvm::ConstantExpr::getPtrToInt(global, unit_.i64);
  }

  // Null if it has none.
  llvm::Constant* placeOf(const Variable& variable) {
    if (variable.storage == Storage::Attribute)
      return linked_.layout.has(variable) ? unit_.integer(linked_.layout.offsetOf(variable)) : nullptr;
    return !datum_.isLibrarys || linked_.reach.isUsed(variable) ? addressOf(unit_.global(variable)) : nullptr;
  }

  void setType(Type type) {
    fields_.mode = datumModeOf(type);
    fields_.rank = type.rank;
    fields_.bytes = storageBytes(type.withRank(0));
  }

  bool excuse(const char* reason) {
    fields_.kind = kElUnreadableDatum;
    fields_.excuse = reason;
    return true;
  }

  bool describe(const Variable& variable) {
    if (variable.isComputed) return excuse("is computed, and the debugger runs none of the model's code");
    llvm::Constant* place = placeOf(variable);
    if (place == nullptr) return !datum_.isLibrarys && excuse(kUnusedExcuse);
    place_ = place;
    setType(variable.type);
    if (variable.readsAsFlag) fields_.mode = kElFlagDatum;
    if (variable.storage == Storage::Attribute) fields_.owner = idOf(linked_.hierarchy, *variable.owner);
    return true;
  }

  bool describe(const Constant& constant) {
    const Node& value = constant.value;
    llvm::Constant* held = nullptr;
    if (value.op == Op::Integer) held = unit_.integer(value.integer);
    if (value.op == Op::Real) held = llvm::ConstantFP::get(unit_.f64, value.real);
    if (value.op == Op::Text) held = unit_.text(value.text);
    if (held == nullptr) return false;
    setType(value.type);
    fields_.bytes = sizeof(std::int64_t);
    place_ = addressOf(unit_.privateData(held, "constant"));
    return true;
  }

  bool describe(const Ownership& ownership) {
    if (ownership.first == nullptr || !describe(*ownership.first)) return false;
    if (fields_.kind == kElUnreadableDatum) return true;
    llvm::Constant* successor = placeOf(*ownership.set->successor);
    if (successor == nullptr) return excuse(kUnusedExcuse);
    fields_.kind = kElSetDatum;
    block_ = successor;
    return true;
  }

  bool describe(const Result& result) {
    const Collector& collector = *result.collector;
    const Variable& subject = *collector.subject;
    if (!linked_.reach.isUsed(collector)) return !datum_.isLibrarys && excuse(kUnusedExcuse);
    if (!describe(subject)) return false;
    if (fields_.kind == kElUnreadableDatum) return true;
    fields_.kind = collector.bounds != nullptr ? kElHistogramDatum : kElStatisticDatum;
    fields_.elementBlockBytes = elementStorageBytes(collector);
    fields_.statistic = result.statistic;
    fields_.accumulates = collector.accumulates ? 1 : 0;
    if (subject.type.isArray()) {
      block_ = unit_.integer(unit_.numberOf(collector));
    } else if (subject.storage == Storage::Attribute) {
      block_ = unit_.integer(linked_.layout.offsetOf(collector));
    } else {
      block_ = addressOf(unit_.global(collector));
    }
    return true;
  }

  llvm::Constant* entry() {
    static_assert(sizeof(ElDatum) == 120 && offsetof(ElDatum, place) == 72);
    const Module* module = datum_.symbol->module;
    const bool isListed = datum_.isListed && fields_.kind != kElUnreadableDatum;
    return llvm::ConstantStruct::getAnon(
        {unit_.string(datum_.name), unit_.string(datum_.memberOf != nullptr ? datum_.memberOf->name : ""),
         unit_.string(module != nullptr ? module->name : ""), unit_.string(fields_.excuse),
         unit_.integer(fields_.kind), unit_.integer(fields_.mode), unit_.integer(fields_.rank),
         unit_.integer(fields_.bytes), unit_.integer(fields_.owner), place_, unit_.integer(isListed ? 1 : 0),
         block_, unit_.integer(fields_.elementBlockBytes), unit_.integer(fields_.statistic),
         unit_.integer(fields_.accumulates)});
  }

  Unit& unit_;
  const LinkedProgram& linked_;
  const NamedDatum& datum_;
  ElDatum fields_{};  // Those that are known before the program is linked.
  llvm::Constant* place_;
  llvm::Constant* block_;
};

}  // namespace

llvm::Constant* datumEntry(Unit& unit, const NamedDatum& datum) { return DatumWriter(unit, datum).write(); }

llvm::Constant* datumEntry(Unit& unit, const ShownLocal& local) {
  const NamedDatum datum{.name = local.variable->name, .symbol = local.variable, .isListed = true};
  return DatumWriter(unit, datum).writeLocal(local);
}

std::int64_t idOf(const Hierarchy& hierarchy, const Class& type) {
  return std::ranges::find(hierarchy.all(), &type) - hierarchy.all().begin();
}

}  // namespace elapse
