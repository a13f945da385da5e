#include "runtime/inspect/breakpoints.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "runtime/inspect/wording.h"
#include "runtime/text/columns.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

// Takes off what follows the word `if`.
std::optional<Expression> takeCondition(std::string_view& text) {
  const std::string padded = joinParts(text, " ");
  const std::size_t start = std::min({padded.find(" if "), padded.find(" IF "), padded.find(" If ")});
  if (start == std::string::npos) return std::nullopt;
  const std::string_view condition = text.substr(start + std::strlen(" if"));
  text = text.substr(0, text.find_last_not_of(' ', start) + 1);
  if (condition.empty()) complain("a condition must follow `if`");
  return parseExpression(condition.substr(1));
}

bool takeWord(std::string_view& text, std::string_view word) {
  const std::string_view first = text.substr(0, text.find(' '));
  if (foldCase(first) != word || first.size() == text.size()) return false;
  text.remove_prefix(text.find_first_not_of(' ', first.size()));
  return true;
}

// How many of the unit that ends the text make one of the clock's.
double takeTimeUnit(std::string_view& text) {
  const std::size_t blank = text.rfind(' ');
  if (blank == std::string_view::npos) return 1;
  std::string word = foldCase(text.substr(blank + 1));
  if (word.ends_with('s')) word.pop_back();
  if (word != "day" && word != "unit" && word != "hour" && word != "minute") return 1;
  text = text.substr(0, blank);
  return word == "hour"     ? el_shared.hoursPerDay
         : word == "minute" ? el_shared.hoursPerDay * el_shared.minutesPerHour
                            : 1;
}

// Finding `Ship#3` takes a search, which a watch would repeat at every statement.
void pinNumbered(Expression& expression, const Roster& roster) {
  for (Expression& operand : expression.operands) pinNumbered(operand, roster);
  const ElRef found = expression.form == Expression::Form::Numbered ? roster.named(expression.operation) : 0;
  if (found == 0) return;
  expression.form = Expression::Form::Literal;
  expression.literal = Reference{found};
}

}  // namespace

template <typename Test>
void Breakpoints::removeIf(const Test& test) {
  points_.remove_if(test);
  watchCount_ = std::ranges::count(points_, Kind::Watch, &Point::kind);
}

Breakpoints::Point& Breakpoints::keep(Point point) {
  point.number = ++lastNumber_;
  if (point.condition) point.description += " if " + point.condition->spelling;
  watchCount_ += point.kind == Kind::Watch ? 1 : 0;
  return points_.emplace_back(std::move(point));
}

// At the first statement from that line on.
void Breakpoints::aimAtLine(Point& point, const std::string& file, std::string_view digits) const {
  const std::int64_t line = parseInteger(digits).value_or(0);
  if (line < 1) complain("`", digits, "` is not the number of a line");
  for (const ElInspectedSite* statement : symbols_.lines()) {
    const ElSite& site = statement->site;
    if (site.line < line || file != site.file) continue;
    if (!point.sites.empty() && site.line < point.sites.front()->line) point.sites.clear();
    if (point.sites.empty() || site.line == point.sites.front()->line) point.sites.push_back(&site);
  }
  if (point.sites.empty()) complain(file, " has no statement that can run at line ", line, " or after it");
  point.description = joinParts("at ", placeText(point.sites.front()), ", in ", point.sites.front()->routine);
}

void Breakpoints::aimAtTime(Point& point, std::string_view text, const Viewpoint& viewpoint) const {
  point.kind = Kind::Time;
  const double perUnit = takeTimeUnit(text);
  point.time = Evaluator(symbols_, roster_, viewpoint).number(parseExpression(text)) / perUnit;
  if (!(point.time >= el_shared.time))
    complain("time ", timeText(point.time), " has passed; it is now ", timeText(el_shared.time));
  point.description = "at time " + timeText(point.time);
}

// A routine, unless it is that of a process.
void Breakpoints::aimAtName(Point& point, std::string_view name) const {
  point.pattern = foldCase(name);
  std::vector<std::string> routines;
  for (const ElInspectedSite* statement : symbols_.lines()) {
    if (statement->role != kElBeginsRoutine) continue;
    const std::string_view title = statement->site.routine;
    if (title.find(' ') != std::string_view::npos) continue;
    routines.emplace_back(title);
    routines.emplace_back(title.substr(title.find('\'') + 1));
    if (foldCase(title) == point.pattern || foldCase(routines.back()) == point.pattern)
      point.sites.push_back(&statement->site);
  }
  if (!point.sites.empty() && !roster_.isKindOfProcess(name)) {
    point.kind = Kind::Routine;
    point.description =
        joinParts("in ", point.sites.front()->routine, ", at ", placeText(point.sites.front()));
    return;
  }
  std::string objection = roster_.objectionTo(name);
  if (const std::string nearest = nearestName(name, routines);
      !objection.empty() && !nearest.empty() && !objection.ends_with('?'))
    objection = joinParts("the model has no routine `", name, "`; did you mean `", nearest, "`?");
  if (!objection.empty() && !roster_.hasComputedNames()) complain(objection);
  if (!objection.empty()) writeToStandardError("note: so far, " + objection + '\n');
  point.kind = Kind::Process;
  point.sites.clear();
  point.description = joinParts("whenever ", name, " starts or wakes up");
}

std::string Breakpoints::add(std::string_view text, const Viewpoint& viewpoint,
                             const std::string& presentFile) {
  Point point;
  point.condition = takeCondition(text);
  const bool saysAt = takeWord(text, "at");
  const std::size_t colon = text.rfind(':');
  if (colon != std::string_view::npos) {
    aimAtLine(point, symbols_.sourceNamed(text.substr(0, colon)), text.substr(colon + 1));
  } else if (takeWord(text, "line") || (!saysAt && isIntegerNumeral(text))) {
    aimAtLine(point, presentFile, text);
  } else if (takeWord(text, "time") || saysAt) {
    aimAtTime(point, text, viewpoint);
  } else if (parseDouble(text)) {
    complain("`", text, "` is not the number of a line; for a time, write `break at ", text, "`");
  } else if (const std::string word = foldCase(text); word == "at" || word == "time" || word == "line") {
    complain("a number must follow `", text, "`");
  } else {
    takeWord(text, "process");
    aimAtName(point, text);
  }
  if (point.condition && point.kind != Kind::Process) {
    Evaluator(symbols_, roster_, {})
        .checkNames(*point.condition, point.sites.empty() ? nullptr : inspected(*point.sites.front()).scope);
  }
  const Point& kept = keep(std::move(point));
  return joinParts("Breakpoint ", kept.number, " ", kept.description, "\n");
}

std::string Breakpoints::watch(std::string_view text, Viewpoint viewpoint) {
  Point point;
  point.kind = Kind::Watch;
  point.condition = takeCondition(text);
  Expression& watched = point.watched.emplace(parseExpression(text));
  const Evaluator evaluator(symbols_, roster_, viewpoint);
  bool hasLocal = evaluator.checkNames(watched, viewpoint.scope());
  if (point.condition) hasLocal = evaluator.checkNames(*point.condition, viewpoint.scope()) || hasLocal;
  if (!hasLocal) viewpoint.call = nullptr;
  pinNumbered(watched, roster_);
  point.viewpoint = viewpoint;
  point.description = "on " + watched.spelling;
  Point& kept = keep(std::move(point));
  try {
    look(kept);
  } catch (const Complaint& reason) {
    return joinParts("Watch ", kept.number, " ", kept.description,
                     ", which cannot be read yet: ", reason.what(), "\n");
  }
  return joinParts("Watch ", kept.number, " ", kept.description, ", which is ", kept.shown, "\n");
}

std::string Breakpoints::remove(std::string_view text) {
  const bool takesAll = text.empty() || foldCase(text) == "all";
  const std::int64_t number = parseInteger(text).value_or(0);
  if (!takesAll && std::ranges::count(points_, number, &Point::number) == 0)
    complain("no breakpoint or watch has the number `", text, "`; `break` alone lists them");
  removeIf([&](const Point& point) { return takesAll || point.number == number; });
  return "";
}

std::string Breakpoints::list() const {
  std::vector<TextRow> rows;
  for (const Point& point : points_) {
    rows.push_back({std::to_string(point.number),
                    (point.kind == Kind::Watch ? "watch " : "break ") + point.description,
                    joinParts("hit ", point.hits, point.hits == 1 ? " time" : " times")});
  }
  return rows.empty() ? "There are no breakpoints or watches.\n" : alignColumns(rows, rows.front().size());
}

// The start of a reason, or "" if its condition does not hold.
std::string Breakpoints::hit(Point& point, const Viewpoint& viewpoint) {
  std::string trouble;
  try {
    if (point.condition && !Evaluator(symbols_, roster_, viewpoint).holds(*point.condition)) return "";
  } catch (const Complaint& reason) {
    trouble = joinParts(" (its condition cannot be tested: ", reason.what(), ")");
  }
  ++point.hits;
  return joinParts(point.kind == Kind::Watch ? "Watch " : "Breakpoint ", point.number, trouble);
}

std::string Breakpoints::checkStatement(ElAt at, const Process* actor) {
  std::string reasons;
  for (Point& point : points_) {
    if (std::ranges::find(point.sites, at->site) == point.sites.end()) continue;
    if (const std::string reason = hit(point, Viewpoint::at(at, actor)); !reason.empty())
      reasons += reason + '\n';
  }
  return reasons;
}

std::string Breakpoints::checkTime() {
  std::string reasons;
  for (Point& point : points_) {
    if (point.kind != Kind::Time || el_shared.time < point.time) continue;
    if (const std::string reason = hit(point, {}); !reason.empty())
      reasons += joinParts(reason, ": all that was due before time ", timeText(point.time), " has run\n");
  }
  if (!reasons.empty())
    removeIf([](const Point& point) { return point.kind == Kind::Time && point.hits > 0; });
  return reasons;
}

bool Breakpoints::mayStopFor(const Process& process) const {
  return std::ranges::any_of(points_, [&](const Point& point) {
    return point.kind == Kind::Process && roster_.matches(process, point.pattern);
  });
}

std::string Breakpoints::checkProcess(const Process& process, ElAt call) {
  std::string reasons;
  for (Point& point : points_) {
    if (point.kind != Kind::Process || !roster_.matches(process, point.pattern)) continue;
    if (const std::string reason = hit(point, Viewpoint::at(call, &process)); !reason.empty())
      reasons += reason + '\n';
  }
  return reasons;
}

bool Breakpoints::look(Point& watch) const {
  Expression& watched = watch.watched.value();
  if (!watch.seen) pinNumbered(watched, roster_);
  const Datum value = Evaluator(symbols_, roster_, watch.viewpoint).evaluate(watched);
  const auto* fraction = std::get_if<double>(&value);
  const bool needsText = std::holds_alternative<Array>(value) || std::holds_alternative<Members>(value) ||
                         (fraction != nullptr && std::isnan(*fraction));
  Datum seen = needsText ? presenter_.brief(value, SIZE_MAX) : value;
  if (watch.seen == seen) return false;
  watch.shown = presenter_.brief(value);
  return std::exchange(watch.seen, std::move(seen)).has_value();
}

std::string Breakpoints::checkWatches(const std::function<std::string()>& blame) {
  std::string reasons;
  for (Point& point : points_) {
    if (point.kind != Kind::Watch) continue;
    const std::string& spelling = point.watched.value().spelling;
    const std::string before = point.shown;
    try {
      const std::string reason = look(point) ? hit(point, point.viewpoint) : "";
      if (!reason.empty())
        reasons +=
            joinParts(reason, ": ", spelling, " went from ", before, " to ", point.shown, blame(), "\n");
    } catch (const Complaint& reason) {
      if (!point.seen) continue;
      reasons += joinParts("Watch ", point.number, " is over", blame(), ": ", reason.what(), "\n");
      point.number = 0;
    }
  }
  if (!reasons.empty()) removeIf([](const Point& point) { return point.number == 0; });
  return reasons;
}

std::string Breakpoints::endWatchesIn(ElAt call) {
  std::string notes;
  const auto isInCall = [call](const Point& point) { return point.viewpoint.call == call; };
  for (const Point& point : points_) {
    if (isInCall(point))
      notes += joinParts("Watch ", point.number, " is over: ", call->site->routine, " has ended\n");
  }
  if (!notes.empty()) removeIf(isInCall);
  return notes;
}

}  // namespace elapse::rt
