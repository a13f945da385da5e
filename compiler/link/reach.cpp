#include "compiler/link/reach.h"

#include <algorithm>
#include <utility>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

bool isOwnReport(const Node& node) {
  return (isCallOf(RuntimeFunction::el_report, node) ||
          isCallOf(RuntimeFunction::el_report_histogram, node)) &&
         node.location.via == nullptr;
}

bool fits(const RoutineValue& value, const CallShape& shape) {
  const Routine& routine = *value.routine;
  const auto unbound = routine.given.begin() + static_cast<std::ptrdiff_t>(value.boundCount);
  const bool resultFits = shape.result == kNoType || isConvertible(routine.result, shape.result);
  return resultFits &&
         std::equal(shape.given.begin(), shape.given.end(), unbound, routine.given.end(), isConvertible) &&
         std::equal(routine.yielding.begin(), routine.yielding.end(), shape.yielding.begin(),
                    shape.yielding.end(), isConvertible);
}

std::string keyOf(Type type) {
  return fmt::format("{}.{}.{},", static_cast<int>(type.mode), type.rank,
                     static_cast<const void*>(type.referent));
}

}  // namespace

CallShape CallShape::ofValueCall(const Node& call) {
  CallShape shape{{}, {}, call.type};
  for (std::size_t index = 1; index < call.operands.size(); ++index) {
    const bool isGiven = index <= static_cast<std::size_t>(call.integer);
    (isGiven ? shape.given : shape.yielding).push_back(call.operands[index].type);
  }
  return shape;
}

std::vector<Type> CallShape::outputs() const {
  std::vector<Type> types = yielding;
  if (result != kNoType) types.insert(types.begin(), result);
  return types;
}

std::string CallShape::key() const {
  std::string key = keyOf(result);
  for (const Type type : given) key += keyOf(type);
  key += "yielding ";
  for (const Type type : yielding) key += keyOf(type);
  return key;
}

const Variable* rootOf(const Node& place) {
  const Node* node = &place;
  while (node->op == Op::Element) node = &node->operands.front();
  return node->op == Op::Variable ? node->symbol->as<Variable>() : nullptr;
}

const Class& dispatchClass(const Routine& method, Type object) {
  return object.is(Mode::Reference) ? *object.referent : *firstDeclared(method).owner;
}

Reach Reach::through(Bodies bodies) const {
  Reach again(*hierarchy_, unfinished_);
  again.bodies_ = std::move(bodies);
  Diagnostics alreadyReported;
  for (const Routine* routine : roots_.routines) again.addRoot(*routine, alreadyReported);
  for (const Class* type : roots_.classes) again.addRoot(*type, alreadyReported);
  for (const Collector* collector : roots_.collectors) again.addRoot(*collector, alreadyReported);
  for (const Variable* attribute : roots_.attributes) again.addRoot(*attribute, alreadyReported);
  return again;
}

const Node& Reach::bodyOf(const Routine& routine) const {
  const auto found = bodies_.find(&routine);
  return found != bodies_.end() ? found->second : routine.body;
}

void Reach::addRoot(const Routine& routine, Diagnostics& diagnostics) {
  roots_.routines.push_back(&routine);
  diagnostics_ = &diagnostics;
  // A definition's body is no use of its module's data until it reaches some.
  if (reached_.insert(&routine).second) routines_.push_back(&routine);
  scanPending();
}

void Reach::addRoot(const Class& external, Diagnostics& diagnostics) {
  roots_.classes.push_back(&external);
  diagnostics_ = &diagnostics;
  create(external);
  scanPending();
}

void Reach::addRoot(const Collector& reported, Diagnostics& diagnostics) {
  roots_.collectors.push_back(&reported);
  diagnostics_ = &diagnostics;
  use(*reported.subject);
  use(reported);
  scanPending();
}

void Reach::addRoots(const ExposureToC& exposure, Diagnostics& diagnostics) {
  for (const Class* type : exposure.classes()) {
    for (const ExposureToC::Field& field : exposure.fieldsOf(*type)) addRoot(*field.attribute, diagnostics);
  }
}

void Reach::addRoot(const Variable& attribute, Diagnostics& diagnostics) {
  roots_.attributes.push_back(&attribute);
  diagnostics_ = &diagnostics;
  use(attribute);
  if (assigned_.insert(&attribute).second) runHooks(hierarchy_->hooksOn(attribute, HookEvent::Changing));
  scanPending();
}

void Reach::keepForDebugger(const Program& program) {
  for (const auto& module : program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* collector = symbol->as<Collector>();
      if (collector == nullptr || collector->bounds != nullptr || !isUsed(*collector->subject)) continue;
      if (used_.insert(collector).second) kept_.insert(collector);
    }
  }
}

void Reach::scanPending() {
  while (scanned_ < routines_.size()) {
    const Routine& routine = *routines_[scanned_++];
    forEachNode(bodyOf(routine), [&](const Node& node) {
      scan(node);
      if (isOwnReport(node) && routine.module->name.empty()) hasModellersReport_ = true;
    });
  }
  diagnostics_ = nullptr;
}

void Reach::scan(const Node& node) {
  if (isOpen()) requireFinished(node);
  switch (node.op) {
    case Op::Variable: use(*node.symbol->as<Variable>()); break;
    case Op::Statistic: use(*node.symbol->as<Collector>()); break;
    case Op::Create: create(*node.symbol->as<Class>()); break;
    case Op::Call: call(*node.symbol->as<Routine>(), node.location); break;
    case Op::Dispatch: dispatch(*node.symbol->as<Routine>()); break;
    case Op::RoutineAddress: callBack(*node.symbol->as<Routine>(), false, node.location); break;
    case Op::Bind: bind(node); break;
    case Op::Hooks: runHooks(hierarchy_->hooksFor(node)); break;
    case Op::Assign:
    case Op::Reset:
      if (const Variable* root = rootOf(node.operands.front());
          root != nullptr && assigned_.insert(root).second) {
        runHooks(hierarchy_->hooksOn(*root, HookEvent::Changing));
      }
      break;
    case Op::Runtime:
      if (!runtimeCalls_.insert(runtimeFunctionOf(node)).second ||
          runtimeFunctionOf(node) != RuntimeFunction::el_create_named)
        break;
      for (const Class* type : hierarchy_->concrete()) {
        if (!type->isNotice()) create(*type);
      }
      break;
    default: break;
  }
}

// Objects cannot be laid out while a module can still add to them.
void Reach::requireFinished(const Node& node) {
  if (node.symbol == nullptr || node.symbol->module != unfinished_) return;
  const auto* variable = node.symbol->as<Variable>();
  const auto* collector = node.symbol->as<Collector>();
  if (collector != nullptr) variable = collector->subject;
  if (node.op != Op::Create && (variable == nullptr || variable->storage != Storage::Attribute)) return;
  diagnostics_
      ->error(
          node.location, "class-not-ready",
          "a definition's body cannot use `{}`, since the module that declares it is still being compiled",
          node.symbol->name)
      .hint("move it to a subsystem, and import that");
}

void Reach::reach(const Routine& routine) {
  if (!routine.hasBody && !routine.isForeign) return;
  touched_.insert(routine.module);
  if (reached_.insert(&routine).second) routines_.push_back(&routine);
}

void Reach::call(const Routine& routine, Location where) {
  reach(routine);
  if (routine.hasBody || routine.isForeign || !missing_.insert(&routine).second) return;
  reportMissingBody(routine, where, *diagnostics_);
}

void reportMissingBody(const Routine& routine, Location use, Diagnostics& diagnostics) {
  diagnostics.error(use, "routine-without-body", "`{}` is used, but it is never written", routine.title)
      .hint("write it, or name the file that holds it")
      .note(routine.location, "it is declared here");
}

void Reach::callBack(const Routine& routine, bool isDispatched, Location where) {
  calledBack_.insert(&firstDeclared(routine));
  if (isDispatched) {
    dispatch(routine);
  } else {
    call(routine, where);
  }
}

void Reach::dispatch(const Routine& method) {
  const Routine& first = firstDeclared(method);
  if (!dispatched_.insert(&first).second) return;
  dispatchedByOwner_[first.owner].push_back(&first);
  for (const Class* type : hierarchy_->descendantsOf(*first.owner)) {
    if (isOpen() || isCreated(*type)) reach(hierarchy_->versionOf(first, *type));
  }
}

void Reach::create(const Class& type) {
  if (!hierarchy_->knows(type) || !created_.insert(&type).second) return;
  createdInOrder_.push_back(&type);
  for (const Class* ancestor : hierarchy_->ancestorsOf(type)) {
    for (const Routine* method : dispatchedByOwner_[ancestor]) reach(hierarchy_->versionOf(*method, type));
  }
  runHooks(hierarchy_->inheritedHooks(type, HookEvent::Creating));
  runHooks(hierarchy_->inheritedHooks(type, HookEvent::Destroying));
  if (type.isNotice() && !isOpen()) startNotice(type);
}

void Reach::startNotice(const Class& notice) {
  for (const Variable* argument : notice.arguments) use(*argument);
  if (notice.breakTies != nullptr) call(*notice.breakTies, notice.location);
  if (notice.routine == nullptr) return;
  if (notice.routine->takesObject) {
    dispatch(*notice.routine);
  } else {
    call(*notice.routine, notice.location);
  }
}

void Reach::runHooks(const Hooks& hooks) {
  for (const Hook* hook : hooks) callBack(*hook->routine, hook->routine->takesObject, hook->location);
}

void Reach::bind(const Node& node) {
  const ValueKey key{node.symbol, node.operands.size(), node.integer != 0};
  if (!valueIndexes_.try_emplace(key, values_.size()).second) return;
  const auto& routine = *node.symbol->as<Routine>();
  values_.push_back(
      {&routine, node.operands.size(), node.integer != 0, static_cast<std::int32_t>(values_.size())});
  callBack(routine, node.integer != 0, node.location);
}

void Reach::use(const Variable& variable) {
  if (variable.storage == Storage::Local || !used_.insert(&variable).second) return;
  if (variable.storage == Storage::Global) touched_.insert(variable.module);
  if (!isOpen()) return;
  for (const Collector* collector : hierarchy_->collectorsOf(variable)) use(*collector);
}

void Reach::use(const Collector& collector) {
  if (used_.insert(&collector).second && collector.bounds != nullptr) {
    histogramBounds_.push_back(collector.bounds);
    callBack(*collector.bounds, false, collector.location);
  }
}

std::vector<const Collector*> Reach::usedCollectors(const Variable& subject) const {
  std::vector<const Collector*> collectors = hierarchy_->collectorsOf(subject);
  std::erase_if(collectors, [this](const Collector* collector) { return !isUsed(*collector); });
  return collectors;
}

const Classes& Reach::possibleClasses(const Class& type) const {
  if (isOpen()) return hierarchy_->descendantsOf(type);
  const auto [entry, isNew] = possible_.try_emplace(&type);
  if (isNew) {
    entry->second = hierarchy_->descendantsOf(type);
    std::erase_if(entry->second, [this](const Class* descendant) { return !isCreated(*descendant); });
  }
  return entry->second;
}

const std::vector<Version>& Reach::versionsOf(const Routine& method, const Class& type) const {
  const auto [entry, isNew] = versions_.try_emplace({&firstDeclared(method), &type});
  if (!isNew) return entry->second;
  std::unordered_map<const Routine*, std::size_t> positions;
  for (const Class* possible : possibleClasses(type)) {
    const Routine* routine = &hierarchy_->versionOf(method, *possible);
    const auto [position, isFirst] = positions.try_emplace(routine, entry->second.size());
    if (isFirst) entry->second.push_back({routine, {}});
    entry->second[position->second].classes.push_back(possible);
  }
  return entry->second;
}

const RoutineValue& Reach::valueMadeBy(const Node& bind) const {
  return values_[valueIndexes_.at({bind.symbol, bind.operands.size(), bind.integer != 0})];
}

std::vector<RoutineValue> Reach::valuesFitting(const CallShape& shape) const {
  std::vector<RoutineValue> fitting;
  std::copy_if(values_.begin(), values_.end(), std::back_inserter(fitting),
               [&](const RoutineValue& value) { return fits(value, shape); });
  return fitting;
}

void Reach::appendCallees(const Routine& routine, const Class* dispatchedOn,
                          std::vector<const Routine*>& callees) const {
  if (dispatchedOn == nullptr) {
    if (reached_.contains(&routine)) callees.push_back(&routine);
    return;
  }
  for (const Version& version : versionsOf(routine, *dispatchedOn))
    appendCallees(*version.routine, nullptr, callees);
}

std::vector<const Routine*> Reach::valueCallees(const CallShape& shape) const {
  std::vector<const Routine*> callees;
  for (const RoutineValue& value : valuesFitting(shape)) {
    const Routine& routine = *value.routine;
    appendCallees(routine, value.isDispatched ? &dispatchClass(routine, routine.given.front()) : nullptr,
                  callees);
  }
  return callees;
}

std::vector<const Routine*> Reach::calleesOf(const Node& node) const {
  if (node.op == Op::CallValue) return valueCallees(CallShape::ofValueCall(node));
  std::vector<const Routine*> callees;
  if (node.op == Op::Call || node.op == Op::Dispatch) {
    const auto& routine = *node.symbol->as<Routine>();
    appendCallees(routine,
                  node.op == Op::Dispatch ? &dispatchClass(routine, node.operands.front().type) : nullptr,
                  callees);
  }
  return callees;
}

}  // namespace elapse
