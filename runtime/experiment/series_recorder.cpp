#include "runtime/experiment/series_recorder.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <unordered_map>

#include "runtime/run/current.h"
#include "runtime/run/failure.h"
#include "runtime/statistics/catalog.h"
#include "runtime/statistics/observe.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kMostSeries = 200;
constexpr double kNarrowestInterval = 0x1p-100;

// A subject's totals since `start`, and its value now.
struct Reading {
  double sum = 0, weight = 0, start = 0, value = 0;
};

Reading readLevel(ElAccumulator accumulator, double value) {
  holdUntilNow(accumulator, value, 0);
  return {accumulator.area, accumulator.last - accumulator.start, accumulator.start, value};
}

struct Gauge {
  Series series;
  Reading counted;                      // What the series already holds.
  const ElCollector* source = nullptr;  // Null for a level that the model names, which has the next two.
  ElAccumulator accumulator{};
  double value = 0;
};

class Recorder {
 public:
  double endOfInterval() const { return isClosed_ ? INFINITY : static_cast<double>(current_ + 1) * width_; }

  void setLevel(std::string_view name, double value) {
    const std::size_t known = gauges_.size();
    Gauge* gauge = find(std::string(name), nullptr);
    if (gauge == nullptr) return;
    if (gauges_.size() > known) el_accumulate_start(&gauge->accumulator, el_shared.time);
    holdUntilNow(gauge->accumulator, gauge->value, 0);
    gauge->value = value;
  }

  void advance(double time) {
    // A model that sets the clock back has only its first pass recorded.
    isClosed_ = isClosed_ || el_shared.time < reached_ || std::isinf(time);
    if (isClosed_) return;
    readAll([this](Gauge& gauge, Reading now) { catchUp(gauge, now); });
    while (time > width_ * Series::kMostIntervals) width_ *= 2;
    for (Gauge& gauge : gauges_) gauge.series.widenTo(width_);
    readAll([this, time](Gauge& gauge, Reading now) {
      if (gauge.series.isLevel) hold(gauge, now.value, el_shared.time, time);
    });
    reached_ = time;
    current_ = intervalOf(time);
  }

  void rebase() {
    readAll([](Gauge& gauge, Reading now) { gauge.counted = now; });
  }

  std::vector<Series> finish() {
    advance(el_shared.time);
    std::vector<Series> all;
    for (Gauge& gauge : gauges_) {
      if (!gauge.series.intervals.empty()) all.push_back(std::move(gauge.series));
    }
    return all;
  }

 private:
  // An interval includes its end, as `simulate until` does.
  std::size_t intervalOf(double time) const {
    return static_cast<std::size_t>(std::max(std::ceil(time / width_), 1.0)) - 1;
  }

  // Null if there are too many, or if another source has the name.
  Gauge* find(const std::string& name, const ElCollector* source) {
    if (const auto known = positions_.find(name); known != positions_.end())
      return gauges_[known->second].source == source ? &gauges_[known->second] : nullptr;
    if (gauges_.size() == kMostSeries) return nullptr;
    positions_.emplace(name, gauges_.size());
    Gauge& gauge = gauges_.emplace_back();
    gauge.series = {name, source == nullptr || source->accumulates != 0, width_, {}};
    gauge.source = source;
    return &gauge;
  }

  void readAll(const std::function<void(Gauge&, Reading)>& use) {
    const ElCatalog& catalog = currentCatalog();
    for (const ElCollector& collector :
         std::span(catalog.collectors, static_cast<std::size_t>(catalog.collectorCount))) {
      if (collector.classNumber != 0) break;
      if (collector.isHistogram != 0 || collector.isOnlyForDebugger != 0) continue;
      visitGlobal(collector, [&](const std::string& subscripts, Collected found) {
        Gauge* gauge = find(collector.subjectName + subscripts, &collector);
        if (gauge == nullptr) return;
        if (gauge->series.isLevel)
          return use(*gauge, readLevel(*static_cast<ElAccumulator*>(found.block), found.value));
        const auto& tally = *static_cast<ElTally*>(found.block);
        use(*gauge, {tally.sum, static_cast<double>(tally.count), 0, found.value});
      });
    }
    for (Gauge& gauge : gauges_) {
      if (gauge.source == nullptr) use(gauge, readLevel(gauge.accumulator, gauge.value));
    }
  }

  static void add(Gauge& gauge, std::size_t index, double sum, double weight) {
    std::vector<Series::Interval>& intervals = gauge.series.intervals;
    intervals.resize(std::max(intervals.size(), index + 1));
    intervals[index].sum += sum;
    intervals[index].weight += weight;
    gauge.counted.sum += sum;
    gauge.counted.weight += weight;
  }

  void catchUp(Gauge& gauge, Reading now) const {
    const bool wasReset =
        gauge.series.isLevel ? now.start != gauge.counted.start : now.weight < gauge.counted.weight;
    if (wasReset) gauge.counted = {};
    // If the clock has stood still, a level's totals differ only by rounding.
    const bool hasNews =
        now.weight > gauge.counted.weight && (!gauge.series.isLevel || el_shared.time > reached_);
    if (hasNews) add(gauge, current_, now.sum - gauge.counted.sum, now.weight - gauge.counted.weight);
    gauge.counted = now;
  }

  void hold(Gauge& gauge, double value, double from, double until) const {
    for (std::size_t index = intervalOf(from); from < until; ++index) {
      const double end = std::min(static_cast<double>(index + 1) * width_, until);
      if (end > from) add(gauge, index, value * (end - from), end - from);
      from = end;
    }
  }

  std::vector<Gauge> gauges_;
  std::unordered_map<std::string, std::size_t> positions_;
  double width_ = kNarrowestInterval;
  double reached_ = 0;
  std::size_t current_ = 0;
  bool isClosed_ = false;
};

constinit std::unique_ptr<Recorder> recorder;

}  // namespace

constinit bool recordsSeries = false;

void beginSeries() {
  recordsSeries = currentSettings().observation.recordsSeries;
  if (recordsSeries) recorder = std::make_unique<Recorder>();
}

void endSeries() noexcept { recorder.reset(); }

double endOfSeriesInterval() { return recorder ? recorder->endOfInterval() : INFINITY; }

void advanceSeries(double time) {
  if (recorder) recorder->advance(time);
}

void rebaseSeries() {
  if (recorder) recorder->rebase();
}

std::vector<Series> finishSeries() { return recorder ? recorder->finish() : std::vector<Series>{}; }

void setLevelOfSeries(ElAt at, ElText* name, double value) {
  if (name == nullptr) fail(at, "`series.r` needs a name for its level, but the text is empty");
  if (recorder) recorder->setLevel(viewOf(name), value);
}

}  // namespace elapse::rt
