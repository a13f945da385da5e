#include "compiler/lower/catalog_table.h"

#include <ranges>

#include "runtime/statistics/catalog.h"

namespace elapse {
namespace {

using Constants = std::vector<llvm::Constant*>;

// As the main module would write it: "Port:Ship'Mean_Stay".
std::string qualifiedName(const Symbol& symbol) {
  const Module& module = *symbol.module;
  std::string name = module.name.empty() ? "" : module.name + ":";
  if (const Binding* binding = bindingOf(symbol); binding != nullptr && binding->memberOf != nullptr)
    name += binding->memberOf->name + "'";
  return name + symbol.name;
}

// A foreign routine of the runtime keeps its state in the run, and the maths library has none.
bool mayKeepState(const Routine* routine) {
  return routine->isForeign && !routine->foreignSymbol.starts_with("el_") &&
         !routine->foreignLibrary.starts_with("libm.so");
}

class CatalogWriter {
 public:
  explicit CatalogWriter(Unit& unit) : unit_(unit), linked_(unit.linked) {}

  llvm::Constant* write() {
    static_assert(sizeof(ElCatalog) == 72 && sizeof(ElCollector) == 88 && sizeof(ElNamedStatistic) == 24);
    addGlobals();
    for (const Class* type : linked_.hierarchy.concrete()) {
      if (linked_.reach.isCreated(*type)) addAttributes(*type);
    }
    const Constants results = nameAll(linked_.results);
    const Constants offered = nameAll(linked_.offered);
    const Constants numbers = linked_.isShared ? globalNumbers() : Constants{};
    return unit_.privateData(
        llvm::ConstantStruct::getAnon({table(collectors_), unit_.integer(std::ssize(collectors_)),
                                       table(results), unit_.integer(std::ssize(results)),
                                       flag(llvm::any_of(linked_.reach.routines(), mayKeepState)),
                                       table(offered), unit_.integer(std::ssize(offered)), table(numbers),
                                       unit_.integer(std::ssize(numbers))}),
        "catalog");
  }

 private:
  Constants nameAll(const std::vector<const Result*>& results) {
    Constants entries;
    for (const Result* result : results) {
      entries.push_back(llvm::ConstantStruct::getAnon({unit_.string(qualifiedName(*result)),
                                                       unit_.integer(globalIndexes_.at(result->collector)),
                                                       unit_.integer(result->statistic)}));
    }
    return entries;
  }

  // Those that the main module can name.
  Constants globalNumbers() {
    static_assert(sizeof(ElGlobalNumber) == 32);
    Constants entries;
    for (const auto& module : linked_.program.modules | std::views::drop(1)) {
      for (const auto& symbol : module->symbols) {
        const auto* variable = symbol->as<Variable>();
        if (variable == nullptr || variable->storage != Storage::Global || variable->isComputed ||
            variable->isDummy || !(variable->type.isNumber() || variable->type.is(Mode::Boolean)))
          continue;
        const Binding* binding = bindingOf(*variable);
        if (binding == nullptr || !(binding->isPublic || module->name.empty())) continue;
        entries.push_back(llvm::ConstantStruct::getAnon(
            {unit_.string(qualifiedName(*variable)), unit_.global(*variable),
             unit_.integer(storageBytes(variable->type)), flag(variable->type.isFractional())}));
      }
    }
    return entries;
  }

  llvm::Constant* flag(bool isSet) const { return unit_.integer(isSet ? 1 : 0); }
  llvm::Constant* address(llvm::Constant* global) const {
    return llvm::ConstantExpr::getPtrToInt(global, unit_.i64);
  }

  llvm::Constant* table(const Constants& entries) {
    if (entries.empty()) return unit_.null();
    auto* type = llvm::ArrayType::get(entries.front()->getType(), entries.size());
    return unit_.privateData(llvm::ConstantArray::get(type, entries), "statistics");
  }

  void addGlobals() {
    for (const auto& module : linked_.program.modules) {
      for (const auto& symbol : module->symbols) {
        const auto* collector = symbol->as<Collector>();
        if (collector == nullptr || collector->subject->storage != Storage::Global ||
            !linked_.reach.isUsed(*collector))
          continue;
        globalIndexes_[collector] = std::ssize(collectors_);
        add(*collector, 0, address(unit_.global(*collector->subject)),
            collector->subject->type.isArray() ? unit_.integer(unit_.numberOf(*collector))
                                               : address(unit_.global(*collector)));
      }
    }
  }

  void addAttributes(const Class& type) {
    for (const Class* ancestor : linked_.hierarchy.ancestorsOf(type)) {
      for (const Variable* attribute : linked_.hierarchy.attributesOf(*ancestor)) {
        if (!linked_.layout.has(*attribute)) continue;
        for (const Collector* collector : linked_.reach.usedCollectors(*attribute)) {
          add(*collector, linked_.hierarchy.numberOf(type),
              unit_.integer(linked_.layout.offsetOf(*attribute)),
              unit_.integer(attribute->type.isArray() ? unit_.numberOf(*collector)
                                                      : linked_.layout.offsetOf(*collector)));
        }
      }
    }
  }

  void add(const Collector& collector, std::int64_t classNumber, llvm::Constant* subject,
           llvm::Constant* block) {
    const Type type = collector.subject->type;
    collectors_.push_back(llvm::ConstantStruct::getAnon(
        {unit_.string(qualifiedName(*collector.subject)), unit_.integer(classNumber), subject, block,
         unit_.integer(elementStorageBytes(collector)), unit_.integer(type.rank),
         unit_.integer(storageBytes(type.withRank(0))), flag(type.withRank(0).isFractional()),
         flag(collector.accumulates), flag(collector.bounds != nullptr),
         flag(linked_.reach.isOnlyForDebugger(collector))}));
  }

  Unit& unit_;
  const LinkedProgram& linked_;
  Constants collectors_;
  std::map<const Collector*, std::int64_t> globalIndexes_;
};

}  // namespace

llvm::Constant* defineCatalog(Unit& unit) { return CatalogWriter(unit).write(); }

}  // namespace elapse
