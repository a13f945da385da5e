#include "runtime/report/csv_journal.h"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <map>

#include "runtime/io/csv.h"
#include "runtime/io/paths.h"

namespace elapse::rt {
namespace {

using Cells = std::vector<std::string>;

// Turns the rows of an earlier attempt back into records.
class RowReader {
 public:
  RowReader(const Output& file, const Options& options, const CsvLayout& layout, const RunStore& store)
      : file_(file), options_(options), layout_(layout), store_(store) {
    for (std::size_t index = 0; index < options.scenarios.rows.size(); ++index)
      scenarios_.emplace(options.scenarios.rows[index], index);
  }

  void readHeader(const Cells& cells) {
    const Cells& leading = layout_.leadingHeadings();
    if (cells.size() < leading.size() || !std::equal(leading.begin(), leading.end(), cells.begin()))
      refuseRow("it is not the header that this experiment writes");
    for (const std::string& heading : std::span(cells).subspan(leading.size()))
      names_.push_back(layout_.resultNamed(heading));
  }

  RunRecord readRow(const Cells& cells) {
    ++row_;
    const std::size_t first = layout_.leadingHeadings().size();
    if (cells.size() != first + names_.size()) refuseRow("it does not have one cell for each heading");
    RunRecord record;
    record.ordinal = ordinalOf(std::span(cells).first(first - 1), cells[first - 1]);
    for (std::size_t index = 0; index < names_.size(); ++index) {
      const std::string& cell = cells[first + index];
      if (cell.empty()) continue;
      const std::optional<double> value = parseCsvNumber(cell);
      if (!value) refuseRow(excerpt(cell) + " is not a number");
      record.findings.results.push_back({names_[index], *value});
    }
    return record;
  }

 private:
  // Equal scenarios have equal results, so a row goes to any of them that lacks it.
  std::uint64_t ordinalOf(std::span<const std::string> values, const std::string& replication) const {
    std::uint64_t number = 0;
    const char* end = replication.data() + replication.size();
    const bool isNumber = std::from_chars(replication.data(), end, number).ptr == end;
    const std::uint64_t index = number - options_.firstReplication();
    if (!isNumber || index >= options_.replicationCount())
      refuseRow(joinParts("replication ", excerpt(replication), " is not among the ",
                          options_.replicationCount(), " asked for"));
    Cells key;
    for (const std::string& value : values) key.emplace_back(withoutFormulaGuard(value));
    for (auto [same, last] = scenarios_.equal_range(key); same != last; ++same) {
      const std::uint64_t ordinal = index * scenarios_.size() + same->second;
      if (!store_.has(ordinal)) return ordinal;
    }
    refuseRow(scenarios_.contains(key) ? "it repeats an earlier run"
                                       : "its parameters are those of no scenario");
  }

  [[noreturn]] void refuseRow(const std::string& cause) const {
    refuse("can't resume \"", file_.name(), "\", row ", row_, ": ", cause);
  }

  const Output& file_;
  const Options& options_;
  const CsvLayout& layout_;
  const RunStore& store_;
  std::multimap<Cells, std::size_t> scenarios_;
  Cells names_;
  std::uint64_t row_ = 1;
};

}  // namespace

CsvJournal::CsvJournal(const Output& file, const Options& options, RunStore& store, SharedInput& input)
    : file_(file), options_(options), store_(store), layout_(options) {
  if (file.isStream()) {
    if (options.resumes) refuse("can't resume \"", file.name(), "\", which is not a file");
    return;
  }
  identity_.emplace(file, options, input);
  if (options.resumes) {
    const std::optional<std::string> text = readWholeFile(file.path());
    if (!text && errno != ENOENT) refuse("can't resume \"", file.name(), "\": ", std::strerror(errno));
    if (text && !text->empty()) {
      identity_->requireSame();
      recover(*text);
    }
  }
  // In this order, no row of another experiment ever stands beside this one's side file.
  reopen();
  identity_->save();
}

// A last row without its line end was cut short.
void CsvJournal::recover(std::string_view text) {
  RowReader reader(file_, options_, *layout_, store_);
  const CsvRecord header = takeCsvRecord(text, ',');
  if (header.hasLineEnd) reader.readHeader(header.cells);
  for (CsvRecord row = takeCsvRecord(text, ','); row.hasLineEnd; row = takeCsvRecord(text, ',')) {
    const RunRecord record = reader.readRow(row.cells);
    layout_->admit(record);
    store_.put(record);
  }
}

void CsvJournal::rewrite(std::uint64_t replications) {
  const std::size_t scenarioCount = options_.scenarios.rows.size();
  file_.replaceBy([&](const Output::Write& write) {
    write(layout_->header());
    for (std::size_t scenario = 0; scenario < scenarioCount; ++scenario) {
      for (std::uint64_t index = 0; index < replications; ++index) {
        const std::optional<RunRecord> record = store_.get(index * scenarioCount + scenario);
        if (record && record->failure.empty()) write(layout_->row(*record));
      }
    }
  });
}

void CsvJournal::reopen() {
  rewrite(store_.end() / options_.scenarios.rows.size() + 1);
  end_ = Descriptor(open(file_.path().c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (!end_.isOpen()) file_.failWriting();
}

void CsvJournal::append(const RunRecord& record) {
  if (!identity_) return;
  identity_->admitInputs(record.findings.dataFiles);
  if (layout_->admit(record)) reopen();
  if (!writeFully(end_.number(), layout_->row(record))) file_.failWriting();
}

// The runs beyond those that `--precision` needed must leave no column behind.
void CsvJournal::finish(std::uint64_t replications) {
  layout_.emplace(options_);
  for (std::uint64_t ordinal = 0; ordinal < replications * options_.scenarios.rows.size(); ++ordinal) {
    if (const std::optional<RunRecord> record = store_.get(ordinal)) layout_->admit(*record);
  }
  rewrite(replications);
}

}  // namespace elapse::rt
