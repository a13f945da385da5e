// Tallies, accumulators and histograms.
#include "compiler/lower/emitter.h"

namespace elapse {

std::vector<const Collector*> Emitter::collectorsOf(const Place& place) const {
  if (place.root == nullptr || std::ssize(place.subscripts) != place.root->type.rank) return {};
  return linked_.reach.usedCollectors(*place.root);
}

Value* Emitter::statisticsOf(const Collector& collector, const Cell& cell) {
  const std::int64_t bytes = storageBytes(collector);
  if (cell.variable != nullptr) {
    if (cell.holder != nullptr) return offsetBy(cell.holder, linked_.layout.offsetOf(collector));
    return unit_.global(collector);
  }
  // An element's block appears on first use, so a word after it says whether its clock has been started.
  Value* block =
      callRuntime(RuntimeFunction::el_array_statistics,
                  {cell.holder, unit_.integer(unit_.numberOf(collector)), cell.offset,
                   unit_.integer(elementStorageBytes(collector)), ir_.getInt1(collector.bounds != nullptr)});
  if (collector.accumulates) {
    whenRarely(ir_.CreateIsNull(load(unit_.i64, block, bytes, unit_.tags().word)), [&] {
      store(unit_.integer(1), block, bytes, unit_.tags().word);
      startCollector(collector, block,
                     load(unit_.f64, cell.holder, offsetof(ElArray, reservedAt), unit_.tags().real));
    });
  }
  return block;
}

void Emitter::startCollector(const Collector& collector, Value* block, Value* time) {
  if (collector.bounds != nullptr) {
    store(time, block, offsetof(ElHistogram, last), unit_.tags().real);
  } else {
    callRuntime(RuntimeFunction::el_accumulate_start, {block, time});
  }
}

// Does nothing unless the collector is a histogram that has no cells yet.
void Emitter::makeHistogram(const Collector& collector, const Place& place) {
  if (collector.bounds == nullptr) return;
  Value* cells = load(unit_.i64, statisticsOf(collector, locate(place)), offsetof(ElHistogram, cells),
                      unit_.tags().word);
  whenRarely(ir_.CreateIsNull(cells), [&] {
    const llvm::SaveAndRestore keepingControl(mayGiveUpControl_, false);
    const llvm::SaveAndRestore untracked(isTracking_, false);
    const Values bounds =
        callRoutine(*collector.bounds, collector.bounds->given.empty() ? Values{} : Values{place.object});
    const Type type = (collector.accumulates ? kDoubleType : kIntegerType).withRank(1);
    callRuntime(RuntimeFunction::el_histogram_make,
                {statisticsOf(collector, locate(place)), bounds[0], bounds[1], bounds[2],
                 unit_.integer(unit_.shapeOf(type)), unit_.string(collector.name)});
  });
}

void Emitter::observe(const Collector& collector, const Cell& cell, Value* held, Value* value) {
  using enum RuntimeFunction;
  Value* block = statisticsOf(collector, cell);
  Value* keeps = unit_.integer(collector.keeps);
  if (collector.bounds != nullptr) {
    callRuntime(collector.accumulates ? el_histogram_hold : el_histogram_count,
                {block, collector.accumulates ? held : value});
  } else if (collector.accumulates) {
    callRuntime(el_accumulate, {block, held, value, keeps});
  } else {
    callRuntime(el_tally, {block, value, keeps});
  }
}

Value* Emitter::statistic(const Node& node) {
  using enum RuntimeFunction;
  const auto& collector = *node.symbol->as<Collector>();
  const Place place = evaluatePlace(node.operands.front());
  makeHistogram(collector, place);
  const Cell cell = locate(place);
  if (isTracking_) watch(cell);
  Value* block = statisticsOf(collector, cell);
  if (collector.bounds != nullptr) {
    if (collector.accumulates) callRuntime(el_histogram_hold, {block, load(cell)});
    return load(unit_.i64, block, offsetof(ElHistogram, cells), unit_.tags().word);
  }
  Value* which = unit_.integer(node.integer);
  return collector.accumulates ? callRuntime(el_accumulate_result, {block, load(cell), which})
                               : callRuntime(el_tally_result, {block, which});
}

void Emitter::reset(const Node& node) {
  const Place place = evaluatePlace(node.operands.front());
  std::vector<const Collector*> collectors = linked_.reach.usedCollectors(*place.root);
  std::erase_if(collectors, [&](const Collector* collector) {
    return !node.text.empty() && collector->qualifier != node.text;
  });
  const auto restart = [&](const Cell& cell) {
    for (const Collector* collector : collectors) {
      Value* block = statisticsOf(*collector, cell);
      if (collector->bounds != nullptr) {
        callRuntime(RuntimeFunction::el_histogram_reset, {block});
      } else if (collector->accumulates) {
        startCollector(*collector, block, clock());
      } else {
        ir_.CreateMemSet(block, ir_.getInt8(0), sizeof(ElTally), llvm::Align(alignof(ElTally)));
      }
    }
    if (interestIn(cell) == Interest::Observations) wake(cell, nullptr, nullptr);
  };
  const Cell cell = locate(place);
  if (cell.type.isArray()) {
    forEachElement(load(cell), cell.type, restart);
  } else {
    restart(cell);
  }
}

}  // namespace elapse
