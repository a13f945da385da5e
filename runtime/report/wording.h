// The words and figures that the summary on the terminal and the page have in common.
#pragma once

#include "runtime/report/report.h"
#include "runtime/text/columns.h"

namespace elapse::rt {

// "2 scenarios, 20 replications each, seed 1, warm-up 100".
std::string headline(const Report& report);

// A row of headings, and then rows of figures.
struct Figures {
  std::vector<TextRow> rows;
  std::size_t labelColumns = 0;
};
// A row for each scenario.
Figures figuresOf(const Report& report, const Summary::Measure& measure);
// A row for each result of the first scenario.
Figures figuresOfOnlyScenario(const Report& report);

// "Tellers=3, Rate=0.5", of the parameters that vary.
std::vector<std::string> scenarioLabels(const Scenarios& scenarios);

// "below 5", "5 to 10" or "10 and over": the outer cells also take what lies beyond them.
std::string cellLabel(const Histogram& histogram, std::size_t index);

}  // namespace elapse::rt
