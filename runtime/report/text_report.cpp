#include "runtime/report/report.h"
#include "runtime/report/wording.h"
#include "runtime/text/numerals.h"

namespace elapse::rt {

std::string findingsText(const Findings& findings) {
  std::string text;
  for (const Result& result : findings.results) text += joinParts(result.name, " = ", result.value, "\n");
  for (const Histogram& histogram : findings.histograms) {
    std::vector<TextRow> rows;
    for (const double cell : histogram.cells)
      rows.push_back({cellLabel(histogram, rows.size()), shortestNumeral(cell)});
    text += joinParts(histogram.name, ":\n", alignColumns(rows, 1));
  }
  return text;
}

std::string summaryText(const Report& report) {
  std::string text = headline(report) + '\n';
  for (const std::string& remark : report.remarks) text += remark + '\n';
  const auto add = [&text](const std::string& title, const Figures& figures) {
    text += joinParts("\n", title, alignColumns(figures.rows, figures.labelColumns));
  };
  if (report.options.scenarios.rows.size() > 1) {
    for (const Summary::Measure& measure : report.summary.measures())
      add(measure.name + '\n', figuresOf(report, measure));
  } else if (!report.summary.measures().empty()) {
    add("", figuresOfOnlyScenario(report));
  }
  return text;
}

}  // namespace elapse::rt
