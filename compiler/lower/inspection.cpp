#include "compiler/lower/inspection.h"

#include "compiler/lower/datum_entries.h"
#include "compiler/lower/emitter.h"
#include "compiler/source/sources.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

// One word, so that it can be typed: "Centre'Run/fork" for "a fork of Centre'Run". A fork that a defined
// statement starts is named after that statement, and a scheduled call after its routine.
std::string tracedNameOf(const Class& type) {
  llvm::StringRef name = type.name;
  if (name.consume_front("a call of ")) return name.split('(').first.trim("' ").str();
  if (!name.consume_front("a fork of ")) return type.name;
  Location use = type.location;
  if (use.via == nullptr) {
    while (name.consume_front("a routine value of ")) continue;
    return name.str() + "/fork";
  }
  while (use.via->use.via != nullptr) use = use.via->use;
  return use.via->definition;
}

// The fork that holds the modeller's statements must be told from the one that only starts it.
bool runsSlotOfDefinition(const Class& type) {
  return type.name.starts_with("a fork of ") && type.location.via != nullptr &&
         firstModellersStatement(*type.routine) != nullptr;
}

std::int64_t offsetOfName(const LinkedProgram& linked, const Class& type) {
  for (const Class* ancestor : llvm::reverse(linked.hierarchy.ancestorsOf(type))) {
    for (const Variable* attribute : linked.hierarchy.attributesOf(*ancestor)) {
      if (attribute->type == kTextType && foldCase(attribute->name) == "name" &&
          linked.layout.has(*attribute))
        return linked.layout.offsetOf(*attribute);
    }
  }
  return 0;
}

llvm::Function* traceNamerCaller(Unit& unit, const Routine& method) {
  return unit.helper(fmt::format("trace name {}", static_cast<const void*>(&method)), "trace name",
                     unit.functionType({{kIntegerType}, {}, kTextType}), [&method](Emitter& emitter) {
                       emitter.speakForCaller();
                       emitter.ir().CreateRet(emitter.callRoutine(method, {emitter.argument(1)}).front());
                     });
}

}  // namespace

Inspection::Inspection(Unit& unit) : unit_(unit), dwarf_(unit), data_(namedData(unit.linked.program)) {
  for (const NamedDatum& datum : data_) named_.insert(datum.symbol);
}

llvm::Constant* Inspection::table(const Constants& entries) {
  if (entries.empty()) return unit_.null();
  auto* type = llvm::ArrayType::get(entries.front()->getType(), entries.size());
  return unit_.privateData(llvm::ConstantArray::get(type, entries), "inspection");
}

llvm::Constant* Inspection::scopeOf(const Routine& routine, const std::vector<ShownLocal>& locals) {
  static_assert(sizeof(ElScope) == 24);
  Constants entries;
  for (const ShownLocal& local : locals) entries.push_back(datumEntry(unit_, local));
  // A saved local is a global that has no name outside its routine.
  llvm::SetVector<const Variable*> saved;
  forEachNode(routine.body, [&](const Node& node) {
    const auto* variable = node.op == Op::Variable ? node.symbol->as<Variable>() : nullptr;
    if (variable != nullptr && variable->storage == Storage::Global && !variable->holdsNotice &&
        variable->location.via == nullptr && variable->module == routine.module &&
        !named_.contains(variable)) {
      saved.insert(variable);
    }
  });
  for (const Variable* variable : saved) {
    if (llvm::Constant* entry = datumEntry(unit_, {variable->name, variable, nullptr, false, true}))
      entries.push_back(entry);
  }
  // A fork has its parent's object as its first local too.
  const bool hasObject = routine.owner != nullptr && !locals.empty() && locals.front().variable->index == 0 &&
                         locals.front().variable->name == routine.owner->name;
  return unit_.privateData(llvm::ConstantStruct::getAnon({table(entries), unit_.integer(std::ssize(entries)),
                                                          unit_.integer(hasObject ? 1 : 0)}),
                           "scope");
}

llvm::Constant* Inspection::extend(llvm::Constant* site, llvm::Constant* scope, ElSiteRole role) {
  static_assert(sizeof(ElInspectedSite) == sizeof(ElSite) + 16);
  llvm::Constant* contents =
      llvm::ConstantStruct::getAnon({llvm::cast<llvm::GlobalVariable>(site)->getInitializer(),
                                     scope != nullptr ? scope : unit_.null(), unit_.integer(role)});
  llvm::Constant*& known = sites_[contents];
  if (known == nullptr) {
    known = unit_.privateData(contents, "site");
    if (role != kElWithinLine) lines_.push_back(known);
  }
  return known;
}

llvm::Constant* Inspection::classEntry(const Class& type) {
  static_assert(sizeof(ElInspectedClass) == 56);
  const LinkedProgram& linked = unit_.linked;
  const bool isMade = linked.reach.isCreated(type);
  Constants ancestors;
  for (const Class* ancestor : linked.hierarchy.ancestorsOf(type)) {
    ancestors.push_back(llvm::ConstantStruct::getAnon(
        {unit_.integer(idOf(linked.hierarchy, *ancestor)), unit_.string(ancestor->name)}));
  }
  const Variable& object = *linked.program.processObject;
  const bool hasObject = linked.hierarchy.descends(type, *object.owner) && linked.layout.has(object);
  const Routine* namer = isMade ? traceNamerOf(linked.program, linked.hierarchy, type) : nullptr;
  const bool isLibrarys = type.routine != nullptr && type.routine->module->isStandardLibrary;
  std::string name = isMade ? tracedNameOf(type) : "";
  if (isMade && runsSlotOfDefinition(type)) name += "/fork";
  return llvm::ConstantStruct::getAnon(
      {unit_.string(name), table(ancestors), unit_.integer(std::ssize(ancestors)),
       unit_.integer(hasObject ? linked.layout.offsetOf(object) : 0),
       unit_.integer(offsetOfName(linked, type)), unit_.integer(isLibrarys ? 1 : 0),
       namer != nullptr ? traceNamerCaller(unit_, *namer) : unit_.null()});
}

void Inspection::finish() {
  static_assert(sizeof(ElInspection) == 56);
  Constants classes;
  for (const Class* type : unit_.linked.hierarchy.concrete()) classes.push_back(classEntry(*type));
  classes.insert(classes.begin(), kElFirstModelClass,
                 llvm::Constant::getNullValue(classes.front()->getType()));
  unit_.emitPending();
  Constants data;
  for (const NamedDatum& datum : data_) {
    if (llvm::Constant* entry = datumEntry(unit_, datum)) data.push_back(entry);
  }
  Constants sources;
  for (const SourceFile* file : sources_)
    sources.push_back(
        llvm::ConstantStruct::getAnon({unit_.string(file->path()), unit_.string(file->text())}));
  llvm::Constant* inspection = unit_.privateData(
      llvm::ConstantStruct::getAnon({table(classes), table(data), unit_.integer(std::ssize(data)),
                                     table(lines_), unit_.integer(std::ssize(lines_)), table(sources),
                                     unit_.integer(std::ssize(sources))}),
      "inspection");
  if (llvm::Function* main = unit_.module().getFunction("main")) {
    llvm::IRBuilder<>(main->getEntryBlock().getTerminator())
        .CreateCall(unit_.module().getOrInsertFunction("el_use_inspection", unit_.voidType, unit_.ptr),
                    {inspection});
  }
  dwarf_.finish(data_);
}

}  // namespace elapse
