// Loops, and the statements that need one around them.
#include <algorithm>
#include <ranges>
#include <span>
#include <unordered_set>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"

namespace elapse {
namespace {

using namespace build;
using Phrase = ast::LoopPhrase::Kind;

// The running totals of one `compute`. The spread is Welford's, so a large mean loses nothing.
struct Totals {
  Node count, sum, mean, spread, squares;
};

Node ratio(const Node& total, const Node& count) {
  return choose(isZero(count), real(0), arithmetic(Op::Divide, total, count));
}

Node resultOf(ast::Statistic statistic, const Totals& totals) {
  switch (statistic) {
    case ast::Statistic::Number: return totals.count;
    case ast::Statistic::Sum: return totals.sum;
    case ast::Statistic::SumOfSquares: return totals.squares;
    case ast::Statistic::MeanSquare: return ratio(totals.squares, totals.count);
    case ast::Statistic::Variance: return ratio(totals.spread, totals.count);
    case ast::Statistic::StdDev:
      return runtime(RuntimeFunction::el_sqrt, kDoubleType, ratio(totals.spread, totals.count));
    default: return ratio(totals.sum, totals.count);
  }
}

Node addTo(const Node& total, Node amount) {
  return assign(total, arithmetic(Op::Add, total, std::move(amount)));
}

// A counted loop ends by itself, and so needn't look for Ctrl-C, unless its body can set it back.
class Counting {
 public:
  Counting(const Node& test, const Node& step, bool followsSet) : isShared_(followsSet) {
    forEachNode(test, [this](const Node& node) {
      if (node.op == Op::Variable) read_.insert(node.symbol);
    });
    forEachNode(step, [this](const Node& node) {
      isShared_ =
          isShared_ || (node.op == Op::Variable && node.symbol->as<Variable>()->storage != Storage::Local);
    });
  }

  [[nodiscard]] bool canBeUpsetBy(std::span<const Node> body) const {
    bool isUpset = false;
    const auto look = [&](const Node& node) {
      const bool calls = node.op == Op::Call || node.op == Op::Dispatch || node.op == Op::CallValue;
      isUpset = isUpset || (calls && isShared_) ||
                (node.op == Op::Assign && read_.contains(node.operands.front().symbol));
    };
    for (const Node& step : body) forEachNode(step, look);
    return isUpset;
  }

 private:
  std::unordered_set<const Symbol*> read_;
  bool isShared_;  // Another routine can reach what it counts with.
};

}  // namespace

Body::Place Body::controlVariable(const ast::Expr& expr, Type implicit) {
  Place control = place(expr, implicit);
  if (!control.store) control.read = pinPlace(std::move(control.read), control.setUp);
  return control;
}

Body::Driver Body::countDriver(const ast::LoopPhrase& phrase) {
  Place control = controlVariable(phrase.variable, kNoType);
  Nodes start = std::exchange(control.setUp, {});
  if (Local* local =
          phrase.variable.kind == ast::ExprKind::Path ? findLocal(phrase.variable.path->name) : nullptr)
    local->isRead = true;
  const Node current = requireNumber(control.read, phrase.variable);
  Node first = number(phrase.from);
  Node limit = number(phrase.to);
  const Node step = phrase.step ? number(phrase.step) : integer(1);
  if (current.type.isError() || first.type.isError() || limit.type.isError() || step.type.isError())
    return {.isOver = boolean(true)};
  start.push_back(store(control, std::move(first)));

  const auto passed = [&](bool isRising, Node bound) {
    return related(isRising != phrase.backward ? Op::Greater : Op::Less, current, std::move(bound),
                   phrase.location);
  };
  Driver driver{.start = blockOf(std::move(start))};
  Node amount = step;
  const double constantStep = step.op == Op::Integer ? static_cast<double>(step.integer)
                              : step.op == Op::Real  ? step.real
                                                     : 0;
  if (constantStep != 0 && (current.type.isFractional() || step.op == Op::Integer)) {
    driver.isOver = passed(constantStep > 0, std::move(limit));
  } else {
    // The sign of the step gives the direction, and one that rounds to nothing would never arrive.
    Nodes test;
    const Node bound = pin(std::move(limit), test);
    amount = temporary(current.type.isWhole() ? kIntegerType : kDoubleType);
    test.push_back(build::assign(amount, step));
    test.push_back(failIf(isZero(amount), fmt::format("the step `{}` is zero, so the loop would never end",
                                                      ast::spell(phrase.step))));
    driver.isOver = after(std::move(test), choose(compare(Op::Greater, amount, zero(amount.type)),
                                                  passed(true, bound), passed(false, bound)));
  }
  driver.step =
      store(control, arithmetic(phrase.backward ? Op::Subtract : Op::Add, current, std::move(amount)));
  // A real stops growing at 2^24.
  driver.isCounted = current.type.isWhole();
  return driver;
}

Body::Driver Body::entityDriver(const ast::LoopPhrase& phrase) {
  const Class* entity = names_.requireClass(phrase.entity);
  if (entity != nullptr && !entity->isPermanent()) {
    diagnostics_
        .error(phrase.entity.name.location, "each-needs-set",
               "{} is not permanent, so `for each` needs a set", entity->name)
        .hint("write `for each X in Set`");
  }
  if (entity == nullptr || !entity->isPermanent()) return {.isOver = boolean(true)};
  Place control = phrase.variable ? controlVariable(phrase.variable, kIntegerType)
                                  : Place{entityVariable(*entity, phrase.entity.name)};
  if (Local* local = findLocal(phrase.entity.name)) local->isAssigned = true;
  if (control.read.op == Op::Convert) control.read = Node(control.read.operands.front());
  Nodes start = std::exchange(control.setUp, {});
  const Node current = requireNumber(control.read, phrase.variable);
  if (current.type.isError()) return {.isOver = boolean(true)};
  const Node count = variable(*entity->count);
  start.push_back(store(control, phrase.backward ? count : integer(1)));
  return {.start = blockOf(std::move(start)),
          .isOver = phrase.backward ? related(Op::Less, current, integer(1), phrase.location)
                                    : related(Op::Greater, current, count, phrase.location),
          .step = store(control, arithmetic(Op::Add, current, integer(phrase.backward ? -1 : 1)))};
}

Body::Driver Body::driverOf(const ast::LoopPhrase& phrase) {
  if (phrase.kind == Phrase::Count) return countDriver(phrase);
  if (phrase.kind == Phrase::EachEntity) return entityDriver(phrase);
  if (phrase.kind == Phrase::EachMember) return memberDriver(phrase);
  Node test = condition(phrase.condition);
  const bool goesOnIfTrue = phrase.kind == Phrase::While || phrase.kind == Phrase::With;
  return {.isOver = goesOnIfTrue ? negation(std::move(test)) : std::move(test), .isCounted = false};
}

Node Body::check(const ast::Loop& loop, Location location) {
  Nodes steps;
  struct Closer {
    Counting counting;
    Driver driver;
    std::size_t firstInside;
    std::int64_t top, next, end;
    Location location;
  };
  std::vector<Closer> closers;
  std::int64_t next = 0;
  std::int64_t end = 0;
  for (const ast::LoopPhrase& phrase : loop.phrases) {
    const bool selects = phrase.kind == Phrase::With || phrase.kind == Phrase::Unless;
    const bool isFor = !selects && phrase.kind != Phrase::While && phrase.kind != Phrase::Until;
    Driver driver = driverOf(phrase);
    if (!isFor && !closers.empty()) {
      steps.push_back(ifThen(std::move(driver.isOver), goTo(selects ? next : end)));
    } else {
      const std::int64_t top = newLabel();
      next = newLabel();
      end = newLabel();
      Counting counting(driver.isOver, driver.step, phrase.kind == Phrase::EachMember);
      steps.push_back(
          block(std::move(driver.start), label(top), ifThen(std::move(driver.isOver), goTo(end))));
      closers.push_back(
          {std::move(counting), std::move(driver), steps.size(), top, next, end, phrase.location});
    }
    steps.back().location = phrase.location;
  }
  loops_.push_back({checker_.definitions.authorOfLoop(location.via), loop.hasDo, regions_, newLabel(), next});
  steps.push_back(statements(loop.body));
  LoopState state = std::move(loops_.back());
  loops_.pop_back();
  for (Closer& closer : closers | std::views::reverse) {
    const bool isCounted = closer.driver.isCounted &&
                           !closer.counting.canBeUpsetBy(std::span(steps).subspan(closer.firstInside));
    steps.push_back(block(label(closer.next), std::move(closer.driver.step), poll(isCounted),
                          goTo(closer.top), label(closer.end)));
    steps.back().location = closer.location;
  }

  Node whole = block(blockOf(std::move(state.before)), blockOf(std::move(steps)), label(state.leave),
                     blockOf(std::move(state.after)));
  if (loop.ifFound.empty() && loop.ifNone.empty()) return whole;
  Node ifFound = statements(loop.ifFound);
  return block(std::move(whole), ifElse(std::move(state.found).value_or(boolean(false)), std::move(ifFound),
                                        statements(loop.ifNone)));
}

// The modeller's own statements pass over the loops that an expansion put around them.
Body::LoopState* Body::enclosingLoop(Location location, std::string_view word) {
  location.via = checker_.definitions.authorOfLoop(location.via);
  const bool prefersDo = word == "leave" || word == "cycle";
  const auto innermost = [this](const auto& fits) -> LoopState* {
    const auto found = std::find_if(loops_.rbegin(), loops_.rend(), fits);
    return found == loops_.rend() ? nullptr : &*found;
  };
  LoopState* loop = innermost(
      [&](const LoopState& state) { return state.via == location.via && (state.hasDo || !prefersDo); });
  if (loop == nullptr) loop = innermost([&](const LoopState& state) { return state.via == location.via; });
  if (loop == nullptr && (location.via != nullptr || !prefersDo) && !loops_.empty()) loop = &loops_.back();
  if (loop == nullptr) {
    diagnostics_
        .error(location, "outside-loop", "`{}` is not inside a loop{}", word,
               loops_.empty() ? "" : " of your own")
        .hint("put it under a `for`, `while` or `until`");
  }
  return loop;
}

Node Body::leaveOrCycle(bool leaves, Location location) {
  const LoopState* loop = enclosingLoop(location, leaves ? "leave" : "cycle");
  if (loop == nullptr || !mayJump(regions_, loop->regions, location)) return block();
  if (checker_.transcript != nullptr) {
    const auto target =
        std::find_if(loops_.rbegin(), loops_.rend(), [loop](const LoopState& open) { return &open == loop; });
    checker_.transcript->loopsPassed[Transcript::placeOf(location)] =
        static_cast<std::size_t>(target - loops_.rbegin());
  }
  return goTo(leaves ? loop->leave : loop->cycle);
}

Node Body::check(const ast::Find& find, Location location) {
  Nodes steps;
  for (const ast::Assign& assignment : find.assignments) steps.push_back(check(assignment, location));
  LoopState* loop = enclosingLoop(location, "find");
  if (loop == nullptr || !mayJump(regions_, loop->regions, location)) return block();
  if (!loop->found) {
    loop->found = temporary(kBooleanType);
    loop->before.push_back(build::assign(*loop->found, boolean(false)));
  }
  return block(blockOf(std::move(steps)), build::assign(*loop->found, boolean(true)), goTo(loop->leave));
}

Node Body::check(const ast::Compute& compute, Location location) {
  using ast::Statistic;
  Nodes steps;
  Nodes before;
  Nodes afterwards;
  const Node observed = pin(number(compute.subject), steps);
  const auto wants = [&](std::initializer_list<Statistic> any) {
    return std::ranges::any_of(
        compute.items, [&](const auto& item) { return std::ranges::find(any, item.statistic) != any.end(); });
  };
  const auto total = [&](Type type) {
    Node made = temporary(type);
    before.push_back(build::assign(made, zero(type)));
    return made;
  };
  const Type wide = observed.type.isWhole() ? kIntegerType : kDoubleType;
  const Totals totals{total(kIntegerType), total(wants({Statistic::Sum}) ? wide : kDoubleType),
                      total(kDoubleType), total(kDoubleType), total(kDoubleType)};
  const Node fraction = convert(observed, kDoubleType);
  steps.push_back(increase(totals.count, 1));
  steps.push_back(addTo(totals.sum, observed));
  steps.push_back(addTo(totals.squares, arithmetic(Op::Multiply, fraction, fraction)));
  if (wants({Statistic::Variance, Statistic::StdDev})) {
    const Node offset = pin(arithmetic(Op::Subtract, fraction, totals.mean), steps);
    steps.push_back(addTo(totals.mean, arithmetic(Op::Divide, offset, totals.count)));
    steps.push_back(addTo(totals.spread,
                          arithmetic(Op::Multiply, offset, arithmetic(Op::Subtract, fraction, totals.mean))));
  }
  for (const ast::Compute::Item& item : compute.items) {
    if (item.statistic != Statistic::Maximum && item.statistic != Statistic::Minimum) {
      afterwards.push_back(assign(item.target, resultOf(item.statistic, totals)));
      continue;
    }
    const Node extreme = total(wide);
    Node position = item.position ? value(item.position) : observed;
    const Node result = total(position.type);
    Node isNew = either(
        compare(Op::Equal, totals.count, integer(1)),
        related(item.statistic == Statistic::Maximum ? Op::Greater : Op::Less, observed, extreme, location));
    steps.push_back(ifThen(std::move(isNew), block(build::assign(extreme, observed),
                                                   build::assign(result, std::move(position)))));
    afterwards.push_back(assign(item.target, result, result.type.isNumber() ? kNoType : result.type));
  }
  if (LoopState* loop = enclosingLoop(location, "compute")) {
    loop->before.push_back(blockOf(std::move(before)));
    loop->after.push_back(blockOf(std::move(afterwards)));
    loop->after.back().location = location;
  }
  return blockOf(std::move(steps));
}

}  // namespace elapse
