#include "runtime/experiment/scenarios.h"

#include <algorithm>
#include <cmath>

#include "runtime/experiment/parameters.h"
#include "runtime/experiment/usage_error.h"
#include "runtime/io/csv.h"
#include "runtime/io/table.h"
#include "runtime/text/encoding.h"
#include "runtime/text/numerals.h"
#include "runtime/text/rounding.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kMostScenarios = 100'000;

using Values = std::vector<std::string>;

Values namesOf(const ElProgram& program) {
  Values names;
  for (const ElParameter& parameter : parametersOf(program)) names.emplace_back(parameter.name);
  return names;
}

std::string noSuchParameter(const ElProgram& program, std::string_view name) {
  const Values known = namesOf(program);
  std::string hint = known.empty() ? "it has no parameters" : "`--help` lists its parameters";
  if (const std::string nearest = nearestName(name, known); !nearest.empty())
    hint = joinParts("did you mean `", nearest, "`?");
  return joinParts("this model has no parameter `", name, "`; ", hint);
}

std::string spell(bool value) { return value ? "true" : "false"; }

[[noreturn]] void refuseValue(const ElParameter& parameter, std::string_view value) {
  refuse("the parameter `", parameter.name, "` needs ", describeMode(parameter.mode), ", but was given ",
         excerpt(value));
}

std::string usualSpelling(const ElParameter& parameter, std::string_view value) {
  if (!isValueOf(parameter.mode, value)) refuseValue(parameter, value);
  switch (parameter.mode) {
    case kElIntegerParameter: return std::to_string(parseInteger(value).value_or(0));
    case kElDoubleParameter: return shortestNumeral(parseDouble(value).value_or(0));
    case kElBooleanParameter: return spell(parseBoolean(value).value_or(false));
    case kElTextParameter: break;
  }
  return std::string(value);
}

// A long double holds every integer exactly.
long double numberOf(const ElParameter& parameter, std::string_view value) {
  if (!isValueOf(parameter.mode, value)) refuseValue(parameter, value);
  if (parameter.mode == kElIntegerParameter) return parseInteger(value).value_or(0);
  return parseDouble(value).value_or(0);
}

void addRange(const ElParameter& parameter, std::string_view range, Values& values) {
  std::string_view rest = range;
  const Values parts = takeCsvRecord(rest, ':').cells;
  const std::string subject = joinParts("the range ", excerpt(range), " of `", parameter.name, "`");
  if (parts.size() != 3) refuse(subject, " must have the form LO:HI:STEP");
  const long double low = numberOf(parameter, parts[0]);
  const long double high = numberOf(parameter, parts[1]);
  const long double step = numberOf(parameter, parts[2]);
  if (step == 0) refuse(subject, " has a step of 0");
  // In binary, 0.3 / 0.1 falls just short of 3.
  const bool isWhole = parameter.mode == kElIntegerParameter;
  const long double steps = std::floor((high - low) / step + (isWhole ? 0 : 1e-9));
  if (steps < 0) refuse(subject, " is empty");
  if (steps + values.size() >= kMostScenarios)
    refuse(subject, " makes more than the limit of ", kMostScenarios, " scenarios");
  const auto scale = static_cast<double>(std::max(std::fabs(low), std::fabs(high)));
  for (std::size_t index = 0; index <= static_cast<std::size_t>(steps); ++index) {
    const long double value = low + step * index;
    values.push_back(isWhole ? std::to_string(static_cast<std::int64_t>(value))
                             : shortestNumeral(withoutRoundingError(static_cast<double>(value), scale)));
  }
}

// A value without a comma is taken as it stands, so only a list gives quotes a meaning.
Values splitList(const ElParameter& parameter, std::string_view list) {
  if (list.find(',') == std::string_view::npos) return {std::string(list)};
  CsvRecord record = takeCsvRecord(list, ',');
  if (record.fault != CsvRecord::Fault::None || record.hasLineEnd) {
    refuse("can't tell the values of `", parameter.name,
           "` apart; put quotes around one that holds a comma, and write a quote inside them twice");
  }
  return std::move(record.cells);
}

std::string cellOf(const Table& table, std::size_t row, std::size_t column, ElParameterMode mode) {
  switch (mode) {
    case kElIntegerParameter: return std::to_string(table.integer(row, column));
    case kElDoubleParameter: return shortestNumeral(table.number(row, column));
    case kElBooleanParameter: return spell(table.boolean(row, column));
    case kElTextParameter: break;
  }
  return table.text(row, column);
}

const ElParameter& parameterOfColumn(const ElProgram& program, const Table& table,
                                     const std::string& heading) {
  if (const ElParameter* exact = findParameter(program, heading)) return *exact;
  const ElParameter* found = nullptr;
  for (const ElParameter& parameter : parametersOf(program)) {
    if (Table::headingKey(parameter.name) != Table::headingKey(heading)) continue;
    if (found != nullptr)
      table.refuseHeader(
          joinParts(excerpt(heading), " could be `", found->name, "` or `", parameter.name, "`"));
    found = &parameter;
  }
  if (found == nullptr)
    table.refuseHeader(noSuchParameter(program, heading) +
                       "\n  a column of notes needs a heading that starts with #");
  return *found;
}

}  // namespace

void Scenarios::combine(const Scenarios& other) {
  for (const ElParameter* parameter : other.parameters) {
    if (std::ranges::find(parameters, parameter) != parameters.end())
      refuse("the parameter `", parameter->name, "` is set twice");
    parameters.push_back(parameter);
  }
  if (rows.size() * other.rows.size() > kMostScenarios)
    refuse("these options make ", rows.size() * other.rows.size(), " scenarios, but the limit is ",
           kMostScenarios);
  std::vector<Values> combined;
  for (const Values& row : rows) {
    for (const Values& added : other.rows) {
      Values& both = combined.emplace_back(row);
      both.insert(both.end(), added.begin(), added.end());
    }
  }
  rows = std::move(combined);
}

std::vector<std::size_t> Scenarios::varied() const {
  std::vector<std::size_t> positions;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (std::ranges::any_of(rows, [&](const Values& row) { return row[index] != rows.front()[index]; }))
      positions.push_back(index);
  }
  return positions;
}

std::vector<std::string> Scenarios::assignments(std::size_t row) const {
  Values words;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const std::string& value = rows[row][index];
    words.push_back(joinParts(parameters[index]->name, "=",
                              value.find(',') == std::string::npos ? value : quotedCell(value)));
  }
  return words;
}

Scenarios parseSweep(const ElProgram& program, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos)
    refuse("`--set` needs Name=Value, but was given ", excerpt(assignment));
  const std::string_view name = trimBlanks(assignment.substr(0, equals));
  const ElParameter* parameter = findParameter(program, name);
  if (parameter == nullptr) refuse(noSuchParameter(program, name));
  const bool isNumber = parameter->mode == kElIntegerParameter || parameter->mode == kElDoubleParameter;
  Values values;
  for (const std::string& item : splitList(*parameter, assignment.substr(equals + 1))) {
    if (isNumber && item.find(':') != std::string::npos) {
      addRange(*parameter, item, values);
    } else {
      values.push_back(
          usualSpelling(*parameter, parameter->mode == kElTextParameter ? item : trimBlanks(item)));
    }
  }
  Scenarios sweep{{parameter}, {}};
  for (std::string& value : values) sweep.rows.push_back({std::move(value)});
  return sweep;
}

Scenarios readScenarios(const ElProgram& program, const std::string& path) try {
  const Table table = Table::load(path, repairUtf8(path), namesOf(program));
  Scenarios scenarios{{}, {}};
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    if (table.headings()[column].starts_with('#')) continue;
    columns.push_back(column);
    scenarios.parameters.push_back(&parameterOfColumn(program, table, table.headings()[column]));
  }
  if (columns.empty()) table.refuseHeader("no column names a parameter");
  if (table.rowCount() == 0) table.refuseHeader("no scenario follows this header");
  for (std::size_t row = 0; row < table.rowCount(); ++row) {
    Values& values = scenarios.rows.emplace_back();
    for (const ElParameter* parameter : scenarios.parameters)
      values.push_back(cellOf(table, row, columns[values.size()], parameter->mode));
  }
  return scenarios;
} catch (const TableError& error) {
  throw UsageError(error.what());
}

}  // namespace elapse::rt
