#include "compiler/link/conditions.h"

#include <algorithm>
#include <deque>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

std::optional<Objection> objectionToRuntimeCall(const Node& call) {
  switch (catalogEntry(runtimeFunctionOf(call)).effect) {
    case RuntimeEffect::Pure:
    case RuntimeEffect::Fails: return std::nullopt;
    case RuntimeEffect::Draws: return Objection{Objection::Kind::Draw, "draw a random number", call.location};
    case RuntimeEffect::Waits: return Objection{Objection::Kind::Effect, "wait", call.location};
    case RuntimeEffect::Changes:
      return Objection{Objection::Kind::Effect, "read, write, schedule or otherwise change the run",
                       call.location};
    case RuntimeEffect::Reads:
      return Objection{Objection::Kind::RunState, "depend on the state of notices, units or random streams",
                       call.location};
  }
  return std::nullopt;
}

bool isCallOf(RuntimeFunction function, const Node& node) {
  return node.op == Op::Runtime && runtimeFunctionOf(node) == function;
}

// What a stretch of code does when a condition runs it, with the routines that it calls.
struct Summary {
  struct Caller {
    Summary* summary;
    bool
        isCertain;  // A routine value is matched by its arguments alone, so it may well never be called here.
  };

  const Routine* routine = nullptr;  // Null for a condition itself.
  const Node* condition = nullptr;
  bool readsWatchable = false;
  bool readsChanging = false;
  std::optional<Objection> objection;
  const Routine* culprit = nullptr;
  std::vector<Caller> callers;

  // Returns whether it learned anything.
  bool absorb(const Summary& callee, bool isCertain) {
    const bool takesObjection = isCertain && callee.objection && !objection;
    const bool learns = takesObjection || (callee.readsWatchable && !readsWatchable) ||
                        (callee.readsChanging && !readsChanging);
    readsWatchable = readsWatchable || callee.readsWatchable;
    readsChanging = readsChanging || callee.readsChanging;
    if (takesObjection) {
      objection = callee.objection;
      if (!callee.routine->isHidden || callee.culprit != nullptr) {
        culprit = callee.culprit != nullptr ? callee.culprit : callee.routine;
      }
    }
    return learns;
  }
};

Diagnostic& reportObjection(const Objection& objection, Location where, Diagnostics& diagnostics) {
  const std::string& deed = objection.deed;
  switch (objection.kind) {
    case Objection::Kind::Draw:
      return diagnostics
          .error(where, "condition-draws", "a condition cannot {}, since it is tested again and again", deed)
          .hint("draw the number into a variable before the `wait until`, and use that");
    case Objection::Kind::RunState:
      return diagnostics
          .error(where, "condition-unwatchable", "a condition cannot {}, since a change there wakes nobody",
                 deed)
          .hint("keep what you need in a variable of your own, and wait on that");
    case Objection::Kind::Clock:
      return diagnostics
          .error(where, "condition-clock",
                 "a condition cannot {}, since the time to wake cannot be worked out", deed)
          .hint(
              "compare the clock itself with a deadline, as in `time.v >= Start + 5`, or use "
              "`varying.time.f`");
    case Objection::Kind::Effect: break;
  }
  return diagnostics
      .error(where, "condition-has-effect", "a condition cannot {}, since it is tested again and again", deed)
      .hint("do that before or after the `wait until`, and let the condition only read");
}

void report(const Summary& summary, Diagnostics& diagnostics) {
  const Location where = summary.condition->location;
  if (summary.objection) {
    const bool isInPlace = summary.culprit == nullptr && summary.objection->location.line == where.line &&
                           summary.objection->location.file == where.file;
    Diagnostic& diagnostic =
        reportObjection(*summary.objection, isInPlace ? summary.objection->location : where, diagnostics);
    if (summary.culprit != nullptr) {
      diagnostic.note(summary.objection->location, fmt::format("`{}` does so here", summary.culprit->title));
    }
  } else if (!summary.readsWatchable) {
    diagnostics.error(where, "condition-constant", "this condition cannot change while the process waits")
        .hint(
            "wait on a global, an attribute, an array element, a set or `time.v`; no other process can "
            "change a local");
  } else if (!summary.readsChanging) {
    diagnostics.warning(where, "condition-never-assigned", "nothing ever assigns what this condition reads")
        .hint("unless it holds from the start, the process will wait for ever");
  }
}

}  // namespace

std::optional<Objection> objectionTo(const Node& node) {
  const auto effect = [&](std::string deed) {
    return Objection{Objection::Kind::Effect, std::move(deed), node.location};
  };
  switch (node.op) {
    case Op::Assign: {
      const Node& place = node.operands.front();
      const Variable* root = rootOf(place);
      if (place.op == Op::Variable && root->storage == Storage::Local) return std::nullopt;
      return effect(root != nullptr ? fmt::format("change `{}`", root->name) : "change an array");
    }
    case Op::Create: return effect(fmt::format("create a `{}`", node.symbol->name));
    case Op::NewArray: return effect("reserve an array");
    case Op::Destroy: return effect("destroy an object");
    case Op::Reset: return effect("reset statistics");
    case Op::Hooks: return effect("change a set or schedule");
    case Op::WaitUntil: return effect("wait");
    case Op::Runtime: return objectionToRuntimeCall(node);
    case Op::Clock:
      return Objection{Objection::Kind::Clock, "use `time.v` except as one whole side of a comparison",
                       node.location};
    case Op::Statistic:
      if (const auto& collector = *node.symbol->as<Collector>(); collector.accumulates) {
        return Objection{
            Objection::Kind::Clock,
            fmt::format("read a statistic of `{}` that changes as time passes", collector.subject->name),
            node.location};
      }
      return std::nullopt;
    default: return std::nullopt;
  }
}

std::optional<std::size_t> clockSideOf(const Node& node) {
  if (node.op < Op::Equal || node.op > Op::GreaterOrEqual) return std::nullopt;
  for (std::size_t side = 0; side < 2; ++side) {
    if (node.operands[side].op == Op::Clock) return side;
  }
  return std::nullopt;
}

const Class* classAskedBy(const Node& isA) {
  if (isA.symbol != nullptr) return isA.symbol->as<Class>();
  const Type type = isA.operands.front().type;
  return type.is(Mode::Reference) ? type.referent : nullptr;
}

class Conditions::Analysis {
 public:
  // Without `reach`, only plain calls are followed, and what the others do is taken to be in order.
  Analysis(Conditions& conditions, const Reach* reach) : conditions_(conditions), reach_(reach) {}

  void run(std::span<const Routine* const> routines, Diagnostics& diagnostics) {
    for (const Routine* routine : routines) {
      if (!routine->hasConditions) continue;
      forEachNode(bodyOf(*routine), [this](const Node& node) {
        if (node.op == Op::WaitUntil) summaries_.emplace_back().condition = &node;
      });
    }
    // Visiting adds the summaries of callees.
    for (std::size_t next = 0; next < summaries_.size(); ++next) {
      Summary& summary = summaries_[next];
      visit(summary.routine != nullptr ? bodyOf(*summary.routine) : summary.condition->operands.front(),
            summary);
    }
    propagate();
    for (const Summary& summary : summaries_) {
      if (summary.condition != nullptr) report(summary, diagnostics);
    }
  }

 private:
  [[nodiscard]] const Node& bodyOf(const Routine& routine) const {
    return reach_ != nullptr ? reach_->bodyOf(routine) : routine.body;
  }

  void followInIsolation(const Node& node, Summary& summary) {
    const Routine* callee = node.op == Op::Call ? node.symbol->as<Routine>() : nullptr;
    if (callee != nullptr && callee->hasBody) summaryOf(*callee).callers.push_back({&summary, true});
    // What a callee reads may have been lost to an error.
    if (callee != nullptr || node.op == Op::Dispatch || node.op == Op::CallValue || node.type.isError())
      summary.readsWatchable = summary.readsChanging = true;
  }

  void visit(const Node& node, Summary& summary) {
    if (const auto side = clockSideOf(node)) {
      summary.readsWatchable = summary.readsChanging = true;
      visit(node.operands[1 - *side], summary);
      return;
    }
    for (const Node& operand : node.operands) visit(operand, summary);
    if (!summary.objection) summary.objection = objectionTo(node);
    noteRead(node, summary);
    if (reach_ == nullptr) return followInIsolation(node, summary);
    for (const Routine* callee : reach_->calleesOf(node)) {
      summaryOf(*callee).callers.push_back({&summary, node.op != Op::CallValue});
    }
  }

  void noteRead(const Node& node, Summary& summary) {
    bool canChange = true;
    switch (node.op) {
      case Op::Variable: {
        const auto& variable = *node.symbol->as<Variable>();
        if (variable.storage == Storage::Local) return;
        watch(node, Interest::Changes);
        canChange = reach_ == nullptr || reach_->isAssigned(variable);
        break;
      }
      case Op::Element: watch(node, Interest::Changes); break;
      case Op::Statistic: watch(node.operands.front(), Interest::Observations); break;
      case Op::IsA:
        if (const Class* type = classAskedBy(node)) conditions_.lives_.insert(type);
        break;
      case Op::Runtime:
        if (!isCallOf(RuntimeFunction::el_varying_time, node)) return;
        conditions_.haveCrossings_ = true;
        break;
      case Op::ArrayCount:
      case Op::ArrayLow: break;
      default: return;
    }
    summary.readsWatchable = true;
    summary.readsChanging = summary.readsChanging || canChange;
  }

  void watch(const Node& place, Interest interest) {
    Interest& known = place.op == Op::Element ? conditions_.arrays_[arrayKindOf(place.operands.front().type)]
                                              : conditions_.variables_[place.symbol->as<Variable>()];
    known = std::max(known, interest);
  }

  Summary& summaryOf(const Routine& routine) {
    Summary*& summary = byRoutine_[&routine];
    if (summary == nullptr) {
      summary = &summaries_.emplace_back();
      summary->routine = &routine;
    }
    return *summary;
  }

  void propagate() {
    std::vector<const Summary*> changed;
    changed.reserve(summaries_.size());
    for (const Summary& summary : summaries_) changed.push_back(&summary);
    while (!changed.empty()) {
      const Summary& callee = *changed.back();
      changed.pop_back();
      for (const Summary::Caller& caller : callee.callers) {
        if (caller.summary->absorb(callee, caller.isCertain)) changed.push_back(caller.summary);
      }
    }
  }

  Conditions& conditions_;
  const Reach* reach_;
  std::deque<Summary> summaries_;
  std::unordered_map<const Routine*, Summary*> byRoutine_;
};

Conditions::Conditions(const Reach& reach, Diagnostics& diagnostics) {
  if (reach.isOpen()) return;
  haveCrossings_ = reach.calls(RuntimeFunction::el_usher_has_crossed);
  Analysis(*this, &reach).run(reach.routines(), diagnostics);
}

void Conditions::checkInIsolation(const Program& program, Diagnostics& diagnostics) {
  std::vector<const Routine*> routines;
  for (const auto& module : program.modules) {
    if (module->isStandardLibrary) continue;
    for (const auto& symbol : module->symbols) {
      const auto* routine = symbol->as<Routine>();
      if (routine != nullptr && routine->hasBody) routines.push_back(routine);
    }
  }
  Conditions unused;
  Analysis(unused, nullptr).run(routines, diagnostics);
}

Interest Conditions::interestIn(const Variable& variable) const {
  const auto found = variables_.find(&variable);
  return found == variables_.end() ? Interest::None : found->second;
}

Interest Conditions::interestInElements(Type array) const {
  const auto found = arrays_.find(arrayKindOf(array));
  return found == arrays_.end() ? Interest::None : found->second;
}

}  // namespace elapse
