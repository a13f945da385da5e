// Sparse conditional constant propagation over the whole program, with one fact for each variable.
#include "compiler/link/specialisation.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "compiler/check/build.h"
#include "compiler/link/known.h"
#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

// A routine is walked again whenever something that it read changes. To keep that linear, after this many
// walks and nodes it takes all that it reads to be unknown.
constexpr std::size_t kFreeWalks = 4;
constexpr std::size_t kFreeNodes = 20'000;

constexpr Known kZero = Known::constant(0);
constexpr Known kAnything = Known::anything();

bool isLiteral(const Node& node) { return node.op == Op::Integer || node.op == Op::Real; }

// Whether evaluating it can neither fail nor do anything, given that its value is a constant.
bool isInert(const Node& node) {
  if (node.op == Op::Variable) return node.operands.empty();
  const bool isOperator = node.op >= Op::Convert && node.op <= Op::Not;
  return isOperator && std::ranges::all_of(node.operands, isLiteral);
}

class Specialiser {
 public:
  Specialiser(const Hierarchy& hierarchy, const Reach& reach) : hierarchy_(hierarchy), reach_(reach) {}

  Specialisation run(const Program& program) {
    enterRoots();
    while (!pending_.empty()) {
      Copy& copy = *pending_.front();
      pending_.pop_front();
      copy.isPending = false;
      copy.hasGivenUp = ++copy.walks > kFreeWalks && copy.nodesWalked > kFreeNodes;
      walk(copy);
    }
    isPruning_ = true;
    Specialisation result;
    for (auto& [routine, copy] : copies_) {
      walk(copy);
      result.bodies[routine] = std::move(copy.body);
    }
    for (const auto& module : program.modules) {
      for (const auto& symbol : module->symbols) {
        const auto* variable = symbol->as<Variable>();
        if (variable == nullptr) continue;
        if (factOf(*variable).known == kZero) result.alwaysZero.insert(variable);
        if (!factOf(*variable).isRead) result.neverRead.insert(variable);
      }
    }
    return result;
  }

 private:
  struct LabelState {
    bool isTarget = false;
    bool wasSkipped = false;
  };

  // Of a routine that can run.
  struct Copy {
    Node body;
    const Routine* routine = nullptr;
    std::unordered_map<std::int64_t, LabelState> labels;
    std::size_t walks = 0, nodesWalked = 0;
    bool isPending = false, hasGivenUp = false;
  };

  // The values of a variable, the results of a routine, or the objects of a class.
  struct Fact {
    Known known;
    std::vector<Copy*> readers;
    bool isRead = false;  // By code that survives the pruning.
  };

  // ---- Facts ----

  Fact& factOf(const Symbol& symbol) {
    const auto [entry, isNew] = facts_.try_emplace(&symbol);
    if (const auto* variable = symbol.as<Variable>(); isNew && variable != nullptr) {
      entry->second.known = variable->type.isArray() ? kAnything : kZero;
    }
    return entry->second;
  }

  Known read(Fact& fact) {
    fact.isRead = fact.isRead || isPruning_;
    if (current_ == nullptr || current_->hasGivenUp || fact.known == kAnything) return kAnything;
    if (fact.readers.empty() || fact.readers.back() != current_) fact.readers.push_back(current_);
    return fact.known;
  }

  void widen(Fact& fact, Known known) {
    known = join(fact.known, known);
    if (std::exchange(fact.known, known) == known) return;
    for (Copy* reader : std::exchange(fact.readers, {})) revisit(*reader);
  }

  void revisit(Copy& copy) {
    if (!std::exchange(copy.isPending, true)) pending_.push_back(&copy);
  }

  // ---- Routines and classes ----

  void enterRoots() {
    for (const Class* type : hierarchy_.concrete()) {
      if (type->isNotice() && type->variable != nullptr) widen(factOf(*type->variable), kAnything);
    }
    for (const Routine* root : reach_.roots().routines) enter(*root);
    for (const Class* external : reach_.roots().classes) create(*external);
    for (const Routine* bounds : reach_.histogramBounds()) enter(*bounds);
    for (const Variable* attribute : reach_.roots().attributes) {
      widen(factOf(*attribute), kAnything);
      factOf(*attribute).isRead = true;
      runHooks(hierarchy_.hooksOn(*attribute, HookEvent::Changing));
    }
  }

  // Arguments past those that are `given` can be anything.
  Known enter(const Routine& routine, std::span<const Known> given = {}) {
    if (!routine.hasBody) return kAnything;
    const auto [entry, isNew] = copies_.try_emplace(&routine);
    if (isNew) {
      entry->second.body = routine.body;
      entry->second.routine = &routine;
      revisit(entry->second);
    }
    for (std::size_t index = 0; index < routine.given.size(); ++index) {
      Fact& argument = factOf(*routine.locals[index]);
      if (isNew) argument.known = {};
      widen(argument, index < given.size() && !routine.given[index].isArray() ? given[index] : kAnything);
    }
    return routine.result == kNoType ? kAnything : read(factOf(routine));
  }

  bool hasObjects(const Classes& classes) {
    return std::ranges::any_of(classes,
                               [this](const Class* type) { return read(factOf(*type)) == kAnything; });
  }

  Known dispatch(const Routine& method, Type object, std::span<const Known> given = {}) {
    Known result;
    for (const Version& version : reach_.versionsOf(method, dispatchClass(method, object))) {
      if (!hasObjects(version.classes)) continue;
      const Routine& routine = *version.routine;
      const bool isAlike =
          std::ranges::equal(std::span(routine.given).subspan(1), std::span(method.given).subspan(1));
      result = join(
          result, converted(enter(routine, isAlike ? given : given.first(0)), routine.result, method.result));
    }
    return result;
  }

  void callBack(const Routine& routine, bool isDispatched) {
    if (isDispatched) {
      dispatch(routine, routine.given.front());
    } else {
      enter(routine);
    }
  }

  void runHooks(const Hooks& hooks) {
    for (const Hook* hook : hooks) callBack(*hook->routine, hook->routine->takesObject);
  }

  void create(const Class& type) {
    if (!hierarchy_.knows(type)) return;
    widen(factOf(type), kAnything);
    runHooks(hierarchy_.inheritedHooks(type, HookEvent::Creating));
    runHooks(hierarchy_.inheritedHooks(type, HookEvent::Destroying));
    for (const Variable* argument : type.arguments) factOf(*argument).isRead = true;
    if (type.breakTies != nullptr) enter(*type.breakTies);
    if (type.routine != nullptr) callBack(*type.routine, type.routine->takesObject);
  }

  // ---- Statements ----

  void walk(Copy& copy) {
    current_ = &copy;
    isLive_ = true;
    statement(copy.body);
  }

  void drop(Node& node) const {
    if (isPruning_) node = node.type == kNoType ? Node{} : build::zero(node.type);
  }

  // Where control cannot arrive from above, it may still come by a label.
  void statement(Node& node) {
    if (node.op == Op::Label) {
      LabelState& label = current_->labels[node.integer];
      isLive_ = isLive_ || label.isTarget || current_->hasGivenUp;
      label.wasSkipped = !isLive_;
    } else if (isLive_ || (node.type == kNoType && (node.op == Op::Block || node.op == Op::If))) {
      evaluate(node);
    } else {
      drop(node);
    }
  }

  void jump(const Node& node) {
    LabelState& label = current_->labels[node.integer];
    if (!std::exchange(label.isTarget, true) && label.wasSkipped) revisit(*current_);
    isLive_ = false;
  }

  Known sequence(Node& node) {
    const std::size_t values = node.type == kNoType ? 0 : 1;
    for (Node& step : std::span(node.operands).first(node.operands.size() - values)) statement(step);
    return values == 0 ? Known{} : value(node.operands.back());
  }

  Known conditional(Node& node) {
    Node& test = node.operands.front();
    const Known truth = valueIf(isLive_, test);
    if (isPruning_ && truth.isConstant() && !isLiteral(test)) {
      test = build::after(build::list(std::move(test)), build::boolean(truth.value != 0));
    }
    if (node.type != kNoType) {
      const Known then = valueIf(truth.mayBe(true), node.operands[1]);
      return join(then, valueIf(truth.mayBe(false), node.operands[2]));
    }
    isLive_ = truth.mayBe(true);
    statement(node.operands[1]);
    const bool leavesThen = std::exchange(isLive_, truth.mayBe(false));
    if (node.operands.size() > 2) statement(node.operands[2]);
    isLive_ = isLive_ || leavesThen;
    return {};
  }

  void protect(Node& node) {
    statement(node.operands.front());
    const bool goesOn = std::exchange(isLive_, true);
    statement(node.operands.back());
    isLive_ = isLive_ && goesOn;
  }

  void change(const Node& place, Known known) {
    const Variable* root = rootOf(place);
    if (root == nullptr) return;
    widen(factOf(*root), known);
    runHooks(hierarchy_.hooksOn(*root, HookEvent::Changing));
  }

  void assign(Node& node) {
    Node& place = node.operands.front();
    locate(place);
    const Node* outer = std::exchange(assigned_, &place);
    const Known known = value(node.operands.back());
    assigned_ = outer;
    change(place, known);
  }

  // ---- Values ----

  Known value(Node& node) {
    isLive_ = true;
    const Known known = evaluate(node);
    isLive_ = true;
    if (node.type == kNoType) return {};
    if (isPruning_ && known.isConstant() && isInert(node)) {
      node = known.value == 0 ? build::zero(node.type) : build::integer(known.value, node.type);
    }
    return known;
  }

  Known valueIf(bool isEvaluated, Node& node) {
    if (isEvaluated) return value(node);
    drop(node);
    return {};
  }

  void locate(Node& place) {
    for (Node& operand : place.operands) value(operand);
  }

  Known contentsOf(const Node& place) {
    return place.op == Op::Variable ? read(factOf(*place.symbol)) : kAnything;
  }

  Known shortCircuit(Node& node) {
    const bool decisive = node.op == Op::Or;
    const Known left = value(node.operands.front());
    const Known right = valueIf(left.mayBe(!decisive), node.operands.back());
    return join(left.mayBe(decisive) ? Known::constant(decisive ? 1 : 0) : Known{}, right);
  }

  Known call(Node& node) {
    const auto* routine = node.op == Op::CallValue ? nullptr : node.symbol->as<Routine>();
    const std::size_t yielded =
        routine != nullptr ? routine->yielding.size() : CallShape::ofValueCall(node).yielding.size();
    const std::span operands(node.operands);
    std::vector<Known> given;
    for (Node& operand : operands.first(operands.size() - yielded)) given.push_back(value(operand));
    for (const Node& local : operands.last(yielded)) change(local, kAnything);
    // A routine was entered when a value was made of it.
    if (routine == nullptr) return kAnything;
    const Known result =
        node.op == Op::Call ? enter(*routine, given) : dispatch(*routine, operands.front().type, given);
    return converted(result, routine->result, node.type);
  }

  Known runtimeCall(Node& node) {
    locate(node);
    const RuntimeFunction function = runtimeFunctionOf(node);
    if (function == RuntimeFunction::el_notice_priority) return read(priorities_);
    if (function == RuntimeFunction::el_set_notice_priority) widen(priorities_, kAnything);
    if (function == RuntimeFunction::el_create_named) {
      for (const Class* type : hierarchy_.concrete()) {
        if (!type->isNotice()) create(*type);
      }
    }
    isLive_ = catalogEntry(function).effect != RuntimeEffect::Fails;
    return kAnything;
  }

  // Statistic, Reset and AddressOf.
  Known useOfPlace(Node& node) {
    Node& place = node.operands.front();
    locate(place);
    contentsOf(place);
    if (node.op != Op::Statistic) change(place, node.op == Op::AddressOf ? kAnything : Known{});
    return kAnything;
  }

  Known operation(Node& node) {
    Known first;
    Known last;
    for (Node& operand : node.operands) {
      last = value(operand);
      if (&operand == &node.operands.front()) first = last;
    }
    if (node.op == Op::IsA && node.symbol != nullptr &&
        !hasObjects(reach_.possibleClasses(*node.symbol->as<Class>())))
      return kZero;
    if (node.op == Op::Create) create(*node.symbol->as<Class>());
    if (node.op == Op::Hooks) runHooks(hierarchy_.hooksFor(node));
    if (node.op == Op::Bind || node.op == Op::RoutineAddress) {
      callBack(*node.symbol->as<Routine>(), node.op == Op::Bind && node.integer != 0);
    }
    return computed(node, first, last);
  }

  Known evaluate(Node& node) {
    ++current_->nodesWalked;
    switch (node.op) {
      case Op::Variable:
      case Op::Element: locate(node); return contentsOf(node);
      case Op::Previous: return contentsOf(*assigned_);
      case Op::And:
      case Op::Or: return shortCircuit(node);
      case Op::Call:
      case Op::Dispatch:
      case Op::CallValue: return call(node);
      case Op::Runtime: return runtimeCall(node);
      case Op::Statistic:
      case Op::Reset:
      case Op::AddressOf: return useOfPlace(node);
      case Op::Block: return sequence(node);
      case Op::If: return conditional(node);
      case Op::Assign: assign(node); return {};
      case Op::Protect: protect(node); return {};
      case Op::GoTo: jump(node); return {};
      case Op::Return:
        if (!node.operands.empty()) widen(factOf(*current_->routine), value(node.operands.front()));
        isLive_ = false;
        return {};
      default: return operation(node);
    }
  }

  const Hierarchy& hierarchy_;
  const Reach& reach_;
  std::unordered_map<const Routine*, Copy> copies_;
  std::unordered_map<const Symbol*, Fact> facts_;
  Fact priorities_{.known = kZero, .readers = {}};  // Of all notices.
  std::deque<Copy*> pending_;

  Copy* current_ = nullptr;
  const Node* assigned_ = nullptr;
  bool isLive_ = false;  // Whether control can arrive where the walk is.
  bool isPruning_ = false;
};

}  // namespace

Specialisation specialise(const Program& program, const Hierarchy& hierarchy, const Reach& reach) {
  return Specialiser(hierarchy, reach).run(program);
}

}  // namespace elapse
