#include "runtime/report/csv_layout.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/io/csv.h"
#include "runtime/text/numerals.h"

namespace elapse::rt {
namespace {

// Follows the name of a result that another column has too.
constexpr std::string_view kResultMark = " (result)";

}  // namespace

CsvLayout::CsvLayout(const Options& options) : options_(options) {
  for (const ElParameter* parameter : options.scenarios.parameters) leading_.emplace_back(parameter->name);
  leading_.emplace_back("replication");
}

bool CsvLayout::admit(const RunRecord& record) {
  bool mayHaveMoved = false;
  for (std::size_t index = 0; index < record.findings.results.size(); ++index) {
    const Appearance here{record.ordinal, index};
    const auto [entry, isNew] = columns_.try_emplace(record.findings.results[index].name, Column{here});
    if (isNew) names_.push_back(entry->first);
    if (!isNew && entry->second.first < here) continue;
    entry->second.first = here;
    mayHaveMoved = true;
  }
  if (!mayHaveMoved) return false;
  std::ranges::sort(names_, {}, [this](const std::string& name) { return columns_.at(name).first; });
  bool hasChanged = false;
  for (std::size_t position = 0; position < names_.size(); ++position)
    hasChanged = std::exchange(columns_.at(names_[position]).position, position) != position || hasChanged;
  return hasChanged;
}

bool CsvLayout::wouldClash(std::string_view name) const {
  while (name.ends_with(kResultMark)) name.remove_suffix(kResultMark.size());
  return std::ranges::find(leading_, name) != leading_.end();
}

std::string CsvLayout::resultNamed(std::string_view heading) const {
  heading = withoutFormulaGuard(heading);
  if (heading.ends_with(kResultMark) && wouldClash(heading)) heading.remove_suffix(kResultMark.size());
  return std::string(heading);
}

std::string CsvLayout::header() const {
  std::string line;
  for (const std::string& heading : leading_) line += csvCell(heading) + ',';
  for (const std::string& name : names_)
    line += csvCell(joinParts(name, wouldClash(name) ? kResultMark : "")) + ',';
  line.back() = '\n';
  return line;
}

std::string CsvLayout::row(const RunRecord& record) const {
  const auto& scenarios = options_.scenarios.rows;
  std::string line;
  for (const std::string& value : scenarios[record.ordinal % scenarios.size()]) line += csvCell(value) + ',';
  line += std::to_string(options_.firstReplication() + record.ordinal / scenarios.size());
  std::vector<std::string> cells(names_.size());
  for (const auto& [name, value] : record.findings.results)
    cells[columns_.at(name).position] = csvNumber(value);
  for (const std::string& cell : cells) line += ',' + cell;
  return line + '\n';
}

std::string csvNumber(double value) {
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  return shortestNumeral(value);
}

std::optional<double> parseCsvNumber(std::string_view cell) {
  for (const double special : {HUGE_VAL, -HUGE_VAL, std::nan("")}) {
    if (cell == csvNumber(special)) return special;
  }
  return parseDouble(cell);
}

}  // namespace elapse::rt
