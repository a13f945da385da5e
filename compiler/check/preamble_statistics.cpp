// `tally`, `accumulate` and `report`. The results of one qualifier share a collector; each histogram has its
// own.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"
#include "runtime/interface.h"

namespace elapse {
namespace {

static_assert(static_cast<int>(ast::Statistic::Minimum) == kElMinimum, "the two lists are in the same order");

std::int32_t keepsFor(ast::Statistic statistic) {
  switch (statistic) {
    case ast::Statistic::SumOfSquares:
    case ast::Statistic::MeanSquare:
    case ast::Statistic::Variance:
    case ast::Statistic::StdDev: return kElKeepsSpread;
    case ast::Statistic::Maximum: return kElKeepsMost;
    case ast::Statistic::Minimum: return kElKeepsLeast;
    default: return 0;
  }
}

}  // namespace

void Preamble::declare(const ast::Collect& collect, Location /*location*/) {
  defer(Stage::Statistics, [this, collect] {
    const std::size_t reported = diagnostics_.all().size();
    addCollectors(collect);
    names_.noteLosses(reported);
  });
}

// It is made when the run ends.
void Preamble::declare(const ast::Report& report, Location location) {
  Routine& reporter = checker_.makeHiddenRoutine("the preamble", location, {});
  reporter.isHidden = false;
  reporter.owner = context_.owner;
  checker_.routines.writeLater(reporter,
                               [report, location](Body& body) { return body.check(report, location); });
  setUp_.push_back(
      build::perform(RuntimeFunction::el_at_end, build::nodeOf(Op::Bind, kSubprogramType, {}, &reporter)));
  setUp_.back().location = setUpLocation_ = location;
}

void Preamble::addCollectors(const ast::Collect& collect) {
  const auto found = find(collect.subject, SymbolKind::Variable, "variable");
  if (!found) return;
  const Variable& subject = *found->symbol->as<Variable>();
  const Location location = collect.subject.name.location;
  const Type observed = subject.type.withRank(0);
  if (!(observed.isNumber() || observed.is(Mode::Boolean) || observed.isError()) || subject.isComputed ||
      subject.readsAsFlag) {
    diagnostics_.error(location, "statistics-subject", "statistics cannot be kept of `{}`", subject.name)
        .hint("assign the number to a variable, and collect that");
    return;
  }
  if (const auto earlier = collected_.find(&subject);
      earlier != collected_.end() && earlier->second->accumulates != collect.accumulates) {
    diagnostics_
        .error(location, "tally-and-accumulate", "`{}` cannot be both tallied and accumulated", subject.name)
        .hint("assign its values to a second variable too")
        .note(earlier->second->location, "the other is here");
    return;
  }
  std::map<std::string, Collector*> byQualifier;
  for (const ast::Collect::Item& item : collect.items) {
    const bool isHistogram = item.statistic == ast::Statistic::Histogram;
    const std::string qualifier = foldCase(item.qualifier.text);
    Collector* histogram = nullptr;
    Collector*& collector = isHistogram ? histogram : byQualifier[qualifier];
    if (collector == nullptr) {
      collector = &checker_.module.make<Collector>(isHistogram ? item.name.text : subject.name, location);
      collector->subject = &subject;
      collector->accumulates = collect.accumulates;
      collector->qualifier = qualifier;
      collected_[&subject] = collector;
    }
    collector->keeps |= keepsFor(item.statistic);
    if (isHistogram) collector->bounds = &makeBounds(subject, item);
    auto& result = checker_.module.make<Result>(item.name.text, item.name.location);
    result.collector = collector;
    result.statistic = isHistogram ? 0 : static_cast<std::int32_t>(item.statistic);
    const bool isPerObject = subject.storage == Storage::Attribute;
    bindGenerated(item.name, result,
                  context_.owner != nullptr && !isPerObject ? context_.owner : found->memberOf);
  }
}

const Routine& Preamble::makeBounds(const Variable& subject, const ast::Collect::Item& item) {
  Routine& routine = checker_.makeHiddenRoutine("the bounds of " + item.name.text, item.name.location, {});
  routine.takesObject = subject.storage == Storage::Attribute;
  routine.owner = routine.takesObject ? subject.owner : context_.owner;
  if (routine.takesObject) routine.given = {referenceTo(*subject.owner)};
  routine.yielding = {kDoubleType, kDoubleType, kDoubleType};
  checker_.routines.writeLater(routine, [&routine, item](Body& body) {
    build::Nodes steps;
    for (const ast::Expr* bound : {&item.low, &item.high, &item.width}) {
      const Variable& yielded = *routine.locals[routine.given.size() + steps.size()];
      steps.push_back(build::assign(build::variable(yielded), body.value(*bound, kDoubleType)));
    }
    return build::blockOf(std::move(steps));
  });
  return routine;
}

}  // namespace elapse
