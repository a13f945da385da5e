#include "runtime/experiment/results.h"

#include <optional>
#include <span>
#include <unordered_map>
#include <utility>

#include "runtime/memory/objects.h"
#include "runtime/statistics/catalog.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

// A model that computes a name for each customer has mistaken `report` for `print`.
constexpr std::size_t kMostNames = 100'000;

template <typename Item>
struct Named {
  Item& operator()(ElAt at, std::string_view name) {
    if (name.empty()) fail(at, "`report` needs a name for its result, but the text is empty");
    const auto [entry, isNew] = positions.try_emplace(std::string(name), inOrder.size());
    if (isNew) inOrder.emplace_back().name = name;
    if (inOrder.size() > kMostNames) failWith(at, "a run can report at most ", kMostNames, " results");
    return inOrder[entry->second];
  }

  std::vector<Item> inOrder;
  std::unordered_map<std::string, std::size_t> positions;
};

struct Reported {
  Named<Result> results;
  Named<Histogram> histograms;
};

constinit std::optional<Reported> reported;

void reportHistogram(ElAt at, std::string_view name, ElRef cells, bool isTimed) {
  const std::optional<HistogramScale> scale = scaleOf(cells);
  if (!scale) failWith(at, "the histogram ", excerpt(name), " has been released");
  Histogram& histogram = reported->histograms(at, name);
  histogram.isTimed = isTimed;
  histogram.low = scale->low;
  histogram.width = scale->width;
  histogram.cells.clear();
  const ElArray& array = *slotAs<ElArray>(cells);
  for (std::int64_t index = 0; index < array.count; ++index) {
    histogram.cells.push_back(isTimed
                                  ? static_cast<const double*>(array.data)[index]
                                  : static_cast<double>(static_cast<const std::int64_t*>(array.data)[index]));
  }
}

void reportStatistic(const std::string& name, const ElCollector& collector, std::int64_t statistic,
                     Collected found) {
  if (collector.isHistogram != 0) {
    auto* histogram = static_cast<ElHistogram*>(found.block);
    if (!scaleOf(histogram->cells)) return;
    if (collector.accumulates != 0) el_histogram_hold(nullptr, histogram, found.value);
    reportHistogram(nullptr, name, histogram->cells, collector.accumulates != 0);
  } else if (collector.accumulates != 0) {
    reported->results(nullptr, name).value =
        el_accumulate_result(static_cast<ElAccumulator*>(found.block), found.value, statistic);
  } else {
    reported->results(nullptr, name).value = el_tally_result(static_cast<ElTally*>(found.block), statistic);
  }
}

void reportStatistics(const ElNamedStatistic* statistics, std::int64_t count) {
  for (const ElNamedStatistic& result : std::span(statistics, static_cast<std::size_t>(count))) {
    const ElCollector& collector = currentCatalog().collectors[result.collector];
    visitGlobal(collector, [&](const std::string& subscripts, Collected found) {
      reportStatistic(result.name + subscripts, collector, result.statistic, found);
    });
  }
}

}  // namespace

void beginResults() { reported = Reported{}; }

void endResults() noexcept { reported.reset(); }

void reportByDefault() {
  if (!reportedResults().empty() || !reportedHistograms().empty()) return;
  reportStatistics(currentCatalog().defaultResults, currentCatalog().defaultResultCount);
}

Readings readGlobals() {
  // They are gathered as if they were reported, beside the model's own reports.
  struct Aside {
    Reported own = std::exchange(*reported, {});
    ~Aside() { *reported = std::move(own); }
  } aside;
  const ElCatalog& catalog = currentCatalog();
  reportStatistics(catalog.offeredStatistics, catalog.offeredStatisticCount);
  Readings readings{std::move(reported->results.inOrder), std::move(reported->histograms.inOrder)};
  for (const ElGlobalNumber& number :
       std::span(catalog.offeredNumbers, static_cast<std::size_t>(catalog.offeredNumberCount))) {
    readings.results.push_back({number.name, valueOf(number)});
  }
  return readings;
}

const std::vector<Result>& reportedResults() { return reported->results.inOrder; }
const std::vector<Histogram>& reportedHistograms() { return reported->histograms.inOrder; }

}  // namespace elapse::rt

using namespace elapse::rt;

void el_report(ElAt at, ElText* name, double value) { reported->results(at, viewOf(name)).value = value; }

void el_report_histogram(ElAt at, ElText* name, ElRef cells, std::int64_t isTimed) {
  reportHistogram(at, viewOf(name), cells, isTimed != 0);
}
