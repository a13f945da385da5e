// Scheduling, waiting, forks and resources.
#include "compiler/check/body.h"
#include "compiler/check/clock_terms.h"
#include "compiler/check/external_units.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/set_routines.h"

namespace elapse {

using namespace build;
using enum RuntimeFunction;

bool Body::allowsSimulation(Location location) {
  if (outer_ != nullptr) return outer_->allowsSimulation(location);
  if (definition_ == nullptr) return true;
  diagnostics_
      .error(location, "simulation-in-definition",
             "a definition runs while the model compiles, so it cannot wait, fork or schedule")
      .hint("put the statement between `expand` and `endexpand`");
  return false;
}

// Inside its own routine, an event has usually lost its notice already.
Node Body::externalTest(const ast::Expr& expr) {
  Node ofRunning = runtime(el_current_is_external, kBooleanType);
  if (expr.operands.empty()) return ofRunning;
  const Class* entity = entityNamed(expr.operands.front());
  if (entity != nullptr && entity->routine == &routine_) return ofRunning;
  Node notice = value(expr.operands.front(), referenceTo(*checker_.program.processClass));
  return notice.type.isError() ? invalid()
                               : isNotZero(runtime(el_notice_unit, kIntegerType, std::move(notice)));
}

Node Body::duration(const ast::Expr& amount, ast::TimeUnit unit) {
  Node length = value(amount, kDoubleType);
  if (unit == ast::TimeUnit::Units || length.type.isError()) return length;
  Node perUnit = runtime(el_hours, kDoubleType);
  if (unit == ast::TimeUnit::Minutes)
    perUnit = arithmetic(Op::Multiply, std::move(perUnit), runtime(el_minutes, kDoubleType));
  return arithmetic(Op::Divide, std::move(length), std::move(perUnit));
}

const Routine* Body::processMethodOf(const Resolved& resolved) {
  const auto* routine = resolved.symbol != nullptr ? resolved.symbol->as<Routine>() : nullptr;
  if (routine != nullptr && routine->overrides != nullptr) routine = routine->overrides;
  return routine != nullptr && routine->isProcess ? routine : nullptr;
}

// The attribute of a process method, or any value that names a notice.
Node Body::existingNotice(Resolved& resolved) {
  if (resolved.hasFailed) return invalid();
  if (const Routine* method = processMethodOf(resolved))
    return applyRest(storageOf(*method->noticeAttribute, resolved, true), resolved);
  if (const auto* routine = resolved.symbol != nullptr ? resolved.symbol->as<Routine>() : nullptr;
      routine != nullptr && routine->result.mode == Mode::None) {
    return notSchedulable(resolved);
  }
  return coerce(fetch(resolved, Purpose::Value), referenceTo(*checker_.program.processClass),
                *resolved.syntax);
}

Node Body::notSchedulable(const Resolved& resolved) {
  diagnostics_
      .error(resolved.head->location, "not-a-process", "`{}` is not an event or a process",
             ast::spell(*resolved.head))
      .hint("declare it as a `process method`, or schedule `a call of` a routine value");
  return invalid();
}

Node Body::entityNotice(const ast::Schedule& schedule, const Class& entity, Nodes& steps) {
  const ast::Expr& subject = schedule.subject;
  const ast::Expr& head = subject.kind == ast::ExprKind::Apply ? subject.operands.front() : subject;
  std::vector<const ast::Expr*> given;
  if (&head != &subject) {
    for (const ast::Expr& argument : std::span(subject.operands).subspan(1)) given.push_back(&argument);
  }
  for (const ast::Expr& argument : schedule.given) given.push_back(&argument);
  if (entity.routine == nullptr && !names_.isIncomplete) {
    diagnostics_.error(head.location, "notice-without-routine", "no routine is written for `{}`", entity.name)
        .hint(fmt::format("add `{} {} ... end`", entity.classKind == ClassKind::Event ? "event" : "process",
                          entity.name));
  }
  if (given.size() > entity.attributes.size()) {
    diagnostics_
        .error(subject.location, "too-many-given", "`{}` has {}, but is given {}", entity.name,
               counted(entity.attributes.size(), "attribute"), counted(given.size(), "value"))
        .hint(fmt::format("the values fill the attributes of `every {} has ...`, in order", entity.name));
    return invalid();
  }
  // The values first: they may read the notice that the variable names now.
  Nodes values;
  for (const ast::Expr* argument : given)
    values.push_back(pin(value(*argument, entity.attributes[values.size()]->type), steps));
  const ast::Expr& holder = schedule.called ? schedule.called : head;
  const bool isNew = schedule.which == ast::Schedule::Which::New;
  Node notice = pin(isNew ? create(entity) : value(holder, referenceTo(entity)), steps);
  if (isNew) steps.push_back(assign(holder, notice, kIntegerType));
  for (std::size_t index = 0; index < values.size(); ++index) {
    steps.push_back(build::assign(attribute(*entity.attributes[index], notice, ast::spell(holder)),
                                  std::move(values[index])));
  }
  return notice;
}

Node Body::methodNotice(const ast::Schedule& schedule, const Routine& method, Resolved& resolved,
                        Nodes& steps) {
  const bool isNew = schedule.which == ast::Schedule::Which::New;
  const Class& type = *method.notice;
  if (resolved.object)
    resolved.object =
        pin(convert(std::move(*resolved.object), method.given.front(), resolved.objectSpelling), steps);
  const std::size_t first = method.takesObject ? 1 : 0;
  Nodes values;
  if ((isNew || !resolved.arguments.empty()) &&
      !takeGiven(resolved, std::span(method.given).subspan(first), method.title, values)) {
    return invalid();
  }
  if (!values.empty() && !method.knowsGiven) checker_.dependOn(method);
  for (Node& given : values) given = pin(std::move(given), steps);
  const std::optional<Node> object = resolved.object;
  const Node latest = storageOf(*method.noticeAttribute, resolved, true);
  Node notice = pin(isNew             ? create(type)
                    : schedule.called ? value(schedule.called, latest.type)
                                      : latest,
                    steps);
  if (isNew) {
    steps.push_back(build::assign(latest, notice));
    if (schedule.called)
      steps.push_back(assign(schedule.called, notice, referenceTo(*checker_.program.processClass)));
    if (object) steps.push_back(build::assign(attribute(*type.arguments.front(), notice, ""), *object));
  }
  for (std::size_t index = 0; index < values.size(); ++index) {
    steps.push_back(
        build::assign(attribute(*type.arguments[first + index], notice, ast::spell(schedule.subject)),
                      std::move(values[index])));
  }
  return notice;
}

Node Body::newProcess(Routine& routine, Nodes arguments, bool hasObject, Nodes& steps) {
  Class& type = checker_.preamble.makeNoticeClass(routine.title, routine.location, hasObject);
  checker_.preamble.giveNoticeArguments(type, routine);
  for (Node& argument : arguments) argument = pin(std::move(argument), steps);
  Node notice = pin(create(type), steps);
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    steps.push_back(
        build::assign(attribute(*type.arguments[index], notice, ""), std::move(arguments[index])));
  }
  return notice;
}

Node Body::callNotice(const ast::Schedule& schedule, Location location, Nodes& steps) {
  Nodes values = list(value(schedule.subject, kSubprogramType));
  for (const ast::Expr& argument : schedule.given) values.push_back(value(argument));
  std::vector<Type> types;
  for (const Node& given : values) types.push_back(given.type);
  const std::string spelling = ast::spell(schedule.subject);
  Routine& routine = checker_.makeHiddenRoutine("a call of " + spelling, location, types);
  routine.isHidden = false;
  addArgumentLocals(routine);
  Nodes arguments;
  for (const auto& local : routine.locals) arguments.push_back(variable(*local));
  Node made = nodeOf(Op::CallValue, kNoType, std::move(arguments), nullptr, std::ssize(schedule.given));
  made.text = spelling;
  setBody(routine, std::move(made));
  Node notice = newProcess(routine, std::move(values), false, steps);
  if (schedule.called)
    steps.push_back(assign(schedule.called, notice, referenceTo(*checker_.program.processClass)));
  return notice;
}

Node Body::noticeToSchedule(const ast::Schedule& schedule, Location location, Nodes& steps) {
  using Which = ast::Schedule::Which;
  if (schedule.which == Which::Call) return callNotice(schedule, location, steps);
  const ast::Expr& subject = schedule.subject;
  const Class* entity =
      entityNamed(subject.kind == ast::ExprKind::Apply ? subject.operands.front() : subject);
  if (entity != nullptr && entity->isNotice()) return entityNotice(schedule, *entity, steps);
  const bool isNew = schedule.which == Which::New;
  Resolved resolved =
      resolve(subject, {.purpose = isNew || !schedule.given.empty() ? Purpose::Call : Purpose::Notice,
                        .given = schedule.given});
  if (resolved.hasFailed) return invalid();
  if (const Routine* method = processMethodOf(resolved))
    return methodNotice(schedule, *method, resolved, steps);
  return isNew || schedule.called ? notSchedulable(resolved) : pin(existingNotice(resolved), steps);
}

Node Body::check(const ast::Schedule& schedule, Location location) {
  using When = ast::Schedule::When;
  if (!allowsSimulation(location)) return block();
  Nodes steps;
  const Node notice = noticeToSchedule(schedule, location, steps);
  const Node time = schedule.when == When::Now ? real(0) : pin(duration(schedule.time, schedule.unit), steps);
  const Node priority = schedule.priority ? pin(value(schedule.priority, kDoubleType), steps) : real(0);
  if (notice.type.isError() || time.type.isError()) return block();
  const Node subject = text(ast::spell(schedule.called ? schedule.called : schedule.subject));
  const Node due = schedule.when == When::At ? time : arithmetic(Op::Add, node(Op::Clock, kDoubleType), time);
  const Class& type = *notice.type.referent;
  return block(
      blockOf(std::move(steps)),
      schedule.priority ? perform(el_set_notice_priority, notice, priority) : block(),
      hooks(HookEvent::BeforeScheduling, type, list(notice, due)),
      schedule.when == When::Now
          ? perform(el_schedule_now, notice, subject)
          : perform(schedule.when == When::At ? el_schedule_at : el_schedule_in, notice, time, subject),
      hooks(HookEvent::AfterScheduling, type, list(notice, due)));
}

Node Body::check(const ast::NoticeAction& action, Location location) {
  using Kind = ast::NoticeAction::Kind;
  if (!allowsSimulation(location)) return block();
  const ast::Expr& holder = action.called ? action.called : action.subject;
  const Class* entity = entityNamed(action.subject);
  Nodes steps;
  Node notice;
  if (entity != nullptr && entity->isNotice()) {
    notice = value(holder, referenceTo(*entity));
  } else {
    Resolved resolved = resolve(holder, {.purpose = Purpose::Notice});
    notice = existingNotice(resolved);
  }
  notice = pin(std::move(notice), steps);
  if (notice.type.isError()) return block();
  const auto act = [&](RuntimeFunction function) {
    return perform(function, notice, text(ast::spell(holder)));
  };
  const auto hooked = [&](RuntimeFunction function, HookEvent before, HookEvent afterwards) {
    const Class& type = *notice.type.referent;
    return block(hooks(before, type, list(notice)), act(function), hooks(afterwards, type, list(notice)));
  };
  steps.push_back(action.kind == Kind::Cancel
                      ? hooked(el_cancel, HookEvent::BeforeCancelling, HookEvent::AfterCancelling)
                  : action.kind == Kind::Interrupt
                      ? hooked(el_interrupt, HookEvent::BeforeInterrupting, HookEvent::AfterInterrupting)
                      : act(action.kind == Kind::Resume ? el_resume : el_abort));
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Wait& wait, Location location) {
  if (!allowsSimulation(location)) return block();
  return perform(el_wait, duration(wait.amount, wait.unit), boolean(wait.isWork));
}

Node Body::check(const ast::WaitUntil& wait, Location location) {
  if (!allowsSimulation(location)) return block();
  Node test = condition(wait.condition);
  isolateClock(test);
  Node description =
      wait.description ? value(wait.description, kTextType) : text('`' + ast::spell(wait.condition) + '`');
  return node(Op::WaitUntil, kNoType, std::move(test), std::move(description));
}

Node Body::check(const ast::Suspend& suspend, Location location) {
  if (!allowsSimulation(location)) return block();
  return suspend.description ? perform(el_suspend_for, value(suspend.description, kTextType))
                             : perform(el_suspend);
}

Node Body::check(const ast::SimulateUntil& simulate, Location location) {
  if (!allowsSimulation(location)) return block();
  return afterNamingExternalUnits(names_, perform(el_simulate_until, value(simulate.time, kDoubleType)));
}

Node Body::check(const ast::Request& request, Location location) {
  if (!allowsSimulation(location)) return block();
  const bool hasSubscript =
      request.resource.kind == ast::ExprKind::Apply && request.resource.operands.size() == 2;
  const ast::Expr& head = hasSubscript ? request.resource.operands.front() : request.resource;
  const Class* resource = entityNamed(head);
  if (resource == nullptr || resource->request == nullptr) {
    if (names_.isIncomplete) return block();
    const std::string near = head.kind == ast::ExprKind::Path ? names_.nearest(head.path->name, {}) : "";
    diagnostics_.error(head.location, "not-a-resource", "`{}` is not a resource", ast::spell(head))
        .hint(near.empty() ? fmt::format("declare it with `resources include {}`", ast::spell(head))
                           : fmt::format("did you mean `{}`?", near));
    return block();
  }
  Nodes arguments = list(hasSubscript ? value(request.resource.operands[1], kIntegerType)
                                      : entityVariable(*resource, head.path->name),
                         value(request.amount, kIntegerType));
  if (request.relinquishes) return call(*resource->relinquish, std::move(arguments));
  arguments.push_back(request.priority ? value(request.priority, kDoubleType) : real(0));
  // The wait stands here, and not in the routine, which then needs no frame.
  Nodes steps;
  const Node which = arguments.front() = pin(std::move(arguments.front()), steps);
  const Node claim = pin(call(*resource->request, std::move(arguments)), steps);
  Node waiting =
      perform(el_suspend_for_one_of, text(fmt::format("the resource `{}`", resource->name)),
              choose(compare(Op::Greater, variable(*resource->count), integer(1)), which, integer(0)));
  Node isQueued = both(isLive(claim), isNotZero(linkedAttribute(*resource->queue->membership, claim)));
  Node leaving = ifThen(std::move(isQueued), call(*resource->withdraw, list(claim, which)));
  steps.push_back(
      ifThen(isNotZero(claim), node(Op::Protect, kNoType, std::move(waiting), std::move(leaving))));
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Fork& fork, Location location) {
  if (!allowsSimulation(location)) return block();
  Nodes captured;
  const std::string title = outer_ != nullptr && routine_.title.starts_with("a fork of ")
                                ? routine_.title
                                : "a fork of " + routine_.title;
  Routine& routine =
      outline(title, location, captured, [&fork](Body& inner) { return inner.statements(fork.body); });
  Nodes steps;
  Node notice = newProcess(routine, std::move(captured), self_ != nullptr, steps);
  steps.push_back(perform(el_fork, std::move(notice)));
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Report& report, Location /*location*/) {
  Node reported = value(report.value);
  if (reported.type.is(Mode::Boolean)) reported = choose(std::move(reported), integer(1), integer(0));
  Node name = report.name ? value(report.name, kTextType) : text(ast::spell(report.value));
  if (reported.op == Op::Statistic && reported.type.isArray()) {
    const bool isTimed = reported.symbol->as<Collector>()->accumulates;
    return perform(el_report_histogram, std::move(name), std::move(reported), integer(isTimed ? 1 : 0));
  }
  return perform(el_report, std::move(name), coerce(std::move(reported), kDoubleType, report.value));
}

}  // namespace elapse
