#include "runtime/io/external_events.h"

#include <algorithm>
#include <array>
#include <vector>

#include "runtime/io/read.h"
#include "runtime/io/units.h"
#include "runtime/library/calendar.h"
#include "runtime/run/current.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"
#include "runtime/timing/external.h"

namespace elapse::rt {
namespace {

struct Trigger {
  std::string name;  // With its case folded.
  const ElClass* notice;
};

struct Source {
  std::int64_t unit;
  bool hasRecordPending = false;
  std::int64_t displacedUnit = 0;  // The input unit that was in use before the routine got control.
};

constinit std::vector<Source> sources;
constinit std::vector<Trigger> triggers;

// ---- The name ----

void listTriggers() {
  const ElProgram& program = currentProgram();
  for (std::int64_t number = kElFirstModelClass; number < program.classCount; ++number) {
    const ElClass& notice = program.classes[number];
    if (notice.isExternal == 0) continue;
    const std::string_view name = notice.name;
    triggers.push_back({foldCase(name), &notice});
    // A record need not name the subsystem.
    if (const std::size_t colon = name.rfind(':'); colon != std::string_view::npos) {
      triggers.push_back({foldCase(name.substr(colon + 1)), &notice});
    }
  }
}

const ElClass* findTrigger(const Field& field) {
  const std::u32string_view name = field.characters.substr(0, field.characters.find_last_not_of(U'.') + 1);
  const auto found = std::ranges::find(triggers, foldCase(toUtf8(name)), &Trigger::name);
  return found == triggers.end() ? nullptr : found->notice;
}

[[noreturn]] void failUnknownName(ElAt at, const Reader& reader, const std::string& name) {
  std::vector<std::string> known;
  known.reserve(triggers.size());
  for (const Trigger& trigger : triggers) known.emplace_back(trigger.notice->name);
  const std::string nearest = nearestName(name, known);
  failWith(at, reader.place(), ": expected the name of an external event or process, but found ",
           excerpt(name), nearest.empty() ? "" : joinParts("; did you mean `", nearest, "`?"));
}

// ---- The time ----

// Whatever `eof.v` is, a record can't stop part of the way through its time.
std::string takeTimePart(ElAt at, Reader& reader, const Wanted& wanted) {
  const std::optional<std::string> part = takeNumeral(at, reader, wanted);
  if (!part)
    failWith(at, reader.place(), ": expected ", wanted.describe(), ", but found the end of the data");
  return *part;
}

double takeClockPart(ElAt at, Reader& reader, const Wanted& wanted, double limit) {
  const std::string part = takeTimePart(at, reader, wanted);
  const std::optional<std::int64_t> value = isIntegerNumeral(part) ? parseInteger(part) : std::nullopt;
  if (!value || *value < 0 || static_cast<double>(*value) > limit) {
    failWith(at, reader.place(), ": expected ", wanted.describe(), ", from 0 to ", limit, ", but found ",
             excerpt(part), "; a time with no hour and minute needs a decimal point");
  }
  return static_cast<double>(*value);
}

double dayOfDate(ElAt at, const Reader& reader, const std::string& date, const char* name) {
  std::array<std::int64_t, 3> parts{};
  std::string_view rest = date;
  for (std::int64_t& part : parts) {
    const std::size_t slash = std::min(rest.find('/'), rest.size());
    part = parseInteger(rest.substr(0, slash)).value_or(-1);
    rest.remove_prefix(std::min(slash + 1, rest.size()));
  }
  const auto [month, day, year] = parts;
  if (!rest.empty() || !isDate(month, day, year))
    failData(at, reader, {"a date as month/day/year", name}, date);
  if (!hasOrigin()) {
    failWith(at, reader.place(), ": the date ", date,
             " needs an origin; call `origin.r` before the simulation starts");
  }
  return static_cast<double>(el_date(at, month, day, year));
}

bool isAtEndOfRecord(ElAt at, Reader& reader) {
  const std::optional<Field> field = reader.peekField(at);
  return !field || field->characters.front() == ioSettings().mark;
}

// `2.5`, or `day hour minute`, or `month/day/year hour minute`.
double takeTime(ElAt at, Reader& reader, const char* name) {
  const std::string first = takeTimePart(at, reader, {"a time", name});
  const bool isCalendarDate = first.find('/') != std::string::npos;
  const std::optional<double> day = isCalendarDate ? dayOfDate(at, reader, first, name) : parseDouble(first);
  if (!day) failData(at, reader, {"a time", name}, first);
  if ((!isCalendarDate && !isIntegerNumeral(first)) || isAtEndOfRecord(at, reader)) return *day;
  const double hour = takeClockPart(at, reader, {"the hour", name}, el_shared.hoursPerDay);
  const double minute = takeClockPart(at, reader, {"the minute", name}, el_shared.minutesPerHour);
  const double minutesPerDay = el_shared.hoursPerDay * el_shared.minutesPerHour;
  return *day + (hour * el_shared.minutesPerHour + minute) / minutesPerDay;
}

// ---- Records. These act on the input unit in use. ----

void scheduleNextRecord(ElAt at, Source& source) {
  Reader& reader = textInput(at);
  const std::optional<Field> field = reader.peekField(at);
  source.hasRecordPending = field.has_value();
  if (!field) return;
  const ElClass* notice = findTrigger(*field);
  const std::string name = toUtf8(field->characters);
  reader.consume(*field, field->characters.size());
  if (notice == nullptr) failUnknownName(at, reader, name);
  const double time = takeTime(at, reader, notice->name);
  if (time < el_shared.time) {
    failWith(at, reader.place(), ": `", notice->name, "` is due at time ", time,
             ", which is past; records must be in order of time");
  }
  const auto unit = static_cast<std::int16_t>(source.unit);
  scheduleExternal(at, notice->create(at), time, unit);
}

// It also stops at a line that starts another record, which would be lost if the mark is missing or already
// read.
void skipRestOfRecord(ElAt at) {
  Reader& reader = textInput(at);
  while (const std::optional<Field> field = reader.peekField(at)) {
    if (field->isFirstOnLine && findTrigger(*field) != nullptr) return;
    const std::size_t mark = field->characters.find(ioSettings().mark);
    if (mark != std::u32string_view::npos) return reader.consume(*field, mark + 1);
    reader.consume(*field, field->characters.size());
  }
}

// ---- What the timing routine calls ----

Source& sourceFor(std::int64_t unit) { return *std::ranges::find(sources, unit, &Source::unit); }

void advance(ElAt at, std::int64_t unit, std::int64_t unitToRestore) {
  el_use_input(at, unit);
  if (sourceFor(unit).hasRecordPending) skipRestOfRecord(at);
  scheduleNextRecord(at, sourceFor(unit));
  el_use_input(at, unitToRestore);
}

void prime(ElAt at) {
  if (sources.empty()) sources.push_back({kStandardInput});
  for (const Source& source : sources) {
    if (!source.hasRecordPending) advance(at, source.unit, el_input_unit());
  }
}

void enter(ElAt at, std::int64_t unit) {
  sourceFor(unit).displacedUnit = el_input_unit();
  el_use_input(at, unit);
}

// The routine may have closed the unit that was in use before it, which must not be opened again.
void leave(ElAt at, std::int64_t unit) {
  const std::int64_t displaced = sourceFor(unit).displacedUnit;
  advance(at, unit, isUnitOpen(displaced) ? displaced : kStandardInput);
}

void skip(ElAt at, std::int64_t unit) { advance(at, unit, el_input_unit()); }

}  // namespace

void beginExternalEvents() {
  sources.clear();
  triggers.clear();
  listTriggers();
  if (!triggers.empty()) setExternalEvents({.prime = prime, .enter = enter, .leave = leave, .skip = skip});
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_external_unit(ElAt at, std::int64_t unit) {
  checkUnitNumber(at, unit);
  if (std::ranges::find(sources, unit, &Source::unit) == sources.end()) sources.push_back({unit});
}
