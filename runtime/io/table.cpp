#include "runtime/io/table.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <set>
#include <tuple>

#include "runtime/io/csv.h"
#include "runtime/io/local_numerals.h"
#include "runtime/io/paths.h"
#include "runtime/text/encoding.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

constexpr std::string_view kDelimiters = ",;\t|";
constexpr std::size_t kRowsSampled = 100;

// The cells up to the last that holds something.
std::size_t spanOf(const std::vector<std::string>& cells) {
  std::size_t span = cells.size();
  while (span > 0 && trimBlanks(cells[span - 1]).empty()) --span;
  return span;
}

bool isNumeral(std::string_view cell) { return plainNumeral(cell, '.') || plainNumeral(cell, ','); }

struct NumberedRecord : CsvRecord {
  std::int64_t number = 0;
};

std::vector<NumberedRecord> filledRecords(std::string_view text, char delimiter, std::size_t most) {
  std::vector<NumberedRecord> records;
  for (std::int64_t number = 1; !text.empty() && records.size() < most; ++number) {
    CsvRecord record = takeCsvRecord(text, delimiter);
    if (spanOf(record.cells) > 0) records.push_back({std::move(record), number});
  }
  return records;
}

// How well one delimiter explains the start of a file.
class Layout {
 public:
  Layout(std::string_view text, char delimiter, const std::set<std::string>& expectedKeys)
      : delimiter_(delimiter) {
    const std::vector<NumberedRecord> sample = filledRecords(text, delimiter, kRowsSampled);
    isEmpty_ = sample.empty();
    if (isEmpty_) return;
    header_ = firstFullRow(sample);
    for (std::size_t index = 0; index < sample.size(); ++index) {
      const auto matches = std::ranges::count_if(sample[index].cells, [&](const std::string& cell) {
        return expectedKeys.contains(Table::headingKey(cell));
      });
      if (matches > matches_) std::tie(matches_, header_) = std::pair(matches, index);
    }
    const std::vector<std::string>& headings = sample[header_].cells;
    const std::size_t span = spanOf(headings);
    hasWords_ =
        std::ranges::any_of(headings, [](const auto& cell) { return !cell.empty() && !isNumeral(cell); });
    hasColumns_ = span > 1;
    for (std::size_t index = header_; index < sample.size(); ++index) {
      const NumberedRecord& record = sample[index];
      const bool fits = record.fault == CsvRecord::Fault::None && record.cells.size() >= span &&
                        spanOf(record.cells) <= span;
      if (!fits) ++misfits_;
    }
  }

  char delimiter() const { return delimiter_; }
  std::size_t header() const { return header_; }
  bool hasColumns() const { return hasColumns_; }
  auto merit() const {
    return std::tuple(isEmpty_, matches_, hasWords_, hasColumns_, -misfits_, SIZE_MAX - header_);
  }

 private:
  // A title is narrower than the table under it.
  static std::size_t firstFullRow(const std::vector<NumberedRecord>& sample) {
    std::vector<std::size_t> spans;
    spans.reserve(sample.size());
    for (const NumberedRecord& record : sample) spans.push_back(spanOf(record.cells));
    std::vector<std::size_t> sorted = spans;
    std::ranges::sort(sorted);
    const std::size_t full = std::max(sorted[sorted.size() / 2], std::min<std::size_t>(sorted.back(), 2));
    return static_cast<std::size_t>(
        std::ranges::find_if(spans, [=](std::size_t span) { return span >= full; }) - spans.begin());
  }

  char delimiter_;
  std::size_t header_ = 0;
  std::ptrdiff_t matches_ = 0;
  std::ptrdiff_t misfits_ = 0;
  bool isEmpty_ = false;
  bool hasWords_ = false;
  bool hasColumns_ = false;
};

// Excel reads a first line such as `sep=;` as the delimiter, and does not count it as a row.
std::string_view takeDelimiters(std::string_view& text) {
  constexpr std::string_view kKey = "sep=";
  if (foldCase(text.substr(0, kKey.size())) != kKey || text.find('\n') != kKey.size() + 1) return kDelimiters;
  const std::string_view delimiter = text.substr(kKey.size(), 1);
  text.remove_prefix(kKey.size() + 2);
  return delimiter;
}

Layout bestLayout(std::string_view text, std::string_view delimiters,
                  const std::vector<std::string>& expected) {
  std::set<std::string> keys;
  for (const std::string& name : expected) keys.insert(Table::headingKey(name));
  keys.erase("");
  std::vector<Layout> layouts;
  for (const char delimiter : delimiters) layouts.emplace_back(text, delimiter, keys);
  return *std::ranges::max_element(layouts, {}, &Layout::merit);
}

}  // namespace

Table::Table(std::string_view bytes, std::string name, const std::vector<std::string>& expected)
    : name_(std::move(name)) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw TableError(joinParts(name_, " is a workbook or an archive; save the sheet as CSV"));
  const std::string decoded = decodeText(bytes);
  if (decoded.find('\0') != std::string::npos) throw TableError(joinParts(name_, " is not a text file"));
  std::string_view text = decoded;
  const std::string_view delimiters = takeDelimiters(text);
  const Layout layout = bestLayout(text, delimiters, expected);
  std::vector<NumberedRecord> records = filledRecords(text, layout.delimiter(), SIZE_MAX);
  if (records.empty()) throw TableError(joinParts(name_, " is empty"));
  for (std::size_t index = layout.header(); index < records.size(); ++index) {
    Row& row = index == layout.header() ? header_ : rows_.emplace_back();
    row = {records[index].number, std::move(records[index].cells)};
    if (records[index].fault == CsvRecord::Fault::UnclosedQuote) refuse(row, "a quote is never closed");
    if (records[index].fault == CsvRecord::Fault::TextAfterQuote)
      refuse(row, "a cell goes on after its closing quote; inside quotes, write a quote twice");
  }
  fillShortRows(records.back().hasLineEnd);
  checkAndNarrow();
  findDecimalMark(layout.hasColumns() ? layout.delimiter() : '\t');
}

Table Table::load(const std::string& path, std::string name, const std::vector<std::string>& expected) {
  const std::optional<std::string> bytes = readWholeFile(path);
  if (!bytes) throw TableError(joinParts("can't read \"", name, "\": ", std::strerror(errno)));
  return {*bytes, std::move(name), expected};
}

std::string Table::headingKey(std::string_view heading) {
  std::string key = foldCase(trimBlanks(heading));
  for (std::size_t at = 0; (at = key.find("\u00A0", at)) != std::string::npos;) key.erase(at, 2);
  std::erase_if(key, [](char character) { return std::strchr(" \t\n_.-", character) != nullptr; });
  return key;
}

// People leave out the empty cells at the end of a row. A lone cell is more likely a note, and a short last
// line in a file that otherwise writes those cells has more likely been cut off.
void Table::fillShortRows(bool endsItsLastLine) {
  const std::size_t span = spanOf(header_.cells);
  const auto isShort = [span](const Row& row) { return row.cells.size() < span; };
  const auto writesEmptyEnd = [&](const Row& row) { return !isShort(row) && spanOf(row.cells) < span; };
  if (!endsItsLastLine && std::ranges::count_if(rows_, isShort) == 1 && isShort(rows_.back()) &&
      std::ranges::any_of(rows_, writesEmptyEnd)) {
    return;
  }
  for (Row& row : rows_) {
    if (isShort(row) && row.cells.size() > 1) row.cells.resize(span);
  }
}

// Leaves each row with one cell for each heading.
void Table::checkAndNarrow() {
  const std::size_t span = spanOf(header_.cells);
  std::vector<std::size_t> named;
  std::set<std::string> seen;
  for (std::size_t index = 0; index < span; ++index) {
    std::string& heading = header_.cells[index];
    heading = std::string(trimBlanks(heading));
    if (heading.empty()) continue;
    named.push_back(index);
    if (!seen.insert(foldCase(heading)).second)
      refuseHeader(joinParts("two columns are named ", excerpt(heading)));
  }
  for (const Row& row : rows_) {
    if (row.cells.size() < span)
      refuse(row, joinParts("it has only ", row.cells.size(), " of the ", span,
                            " cells that the header in row ", header_.number, " has"));
    // Data frames are saved with their row labels first, under no heading.
    for (std::size_t index = span > 1 ? 1 : 0; index < row.cells.size(); ++index) {
      if (trimBlanks(row.cells[index]).empty() || (index < span && !header_.cells[index].empty())) continue;
      refuse(row, joinParts("cell ", index + 1, " holds ", excerpt(row.cells[index]),
                            ", but has no heading in row ", header_.number,
                            "; put quotes around a value that holds the delimiter"));
    }
  }
  const auto narrow = [&named](Row& row) {
    for (std::size_t index = 0; index < named.size(); ++index) row.cells[index].swap(row.cells[named[index]]);
    row.cells.resize(named.size());
  };
  narrow(header_);
  std::ranges::for_each(rows_, narrow);
}

// A cell that is a number in only one notation shows how to read the others. Without one, the delimiter does.
void Table::findDecimalMark(char delimiter) {
  bool showsPoint = false;
  bool showsComma = false;
  for (const Row& row : rows_) {
    for (const std::string& cell : row.cells) {
      if (cell.find_first_of(".,") == std::string::npos) continue;
      const bool takesPoint = plainNumeral(cell, '.').has_value();
      const bool takesComma = plainNumeral(cell, ',').has_value();
      showsPoint = showsPoint || (takesPoint && !takesComma);
      showsComma = showsComma || (takesComma && !takesPoint);
    }
  }
  if (showsPoint != showsComma) {
    point_ = showsPoint ? Meaning::Decimals : Meaning::Thousands;
    comma_ = showsComma ? Meaning::Decimals : Meaning::Thousands;
  } else if (!showsPoint) {
    (delimiter == ';' ? comma_ : point_) = Meaning::Decimals;
  }
}

std::size_t Table::column(std::string_view heading) const {
  const std::vector<std::string>& all = headings();
  auto found = std::ranges::find(all, foldCase(heading), foldCase);
  if (found == all.end()) found = std::ranges::find(all, headingKey(heading), headingKey);
  if (found != all.end()) return static_cast<std::size_t>(found - all.begin());
  const std::string nearest = nearestName(heading, all);
  refuseHeader(joinParts("there is no column ", excerpt(heading),
                         nearest.empty() ? "" : "; the nearest is " + excerpt(nearest)));
}

std::string Table::numeral(std::size_t row, std::size_t column, const char* wanted) const {
  const std::string& cell = text(row, column);
  const std::optional<std::string> withPoint = plainNumeral(cell, '.');
  const std::optional<std::string> withComma = plainNumeral(cell, ',');
  if (!withPoint && !withComma) refuseCell(row, column, wanted);
  if (!withPoint || !withComma || withPoint == withComma) return withPoint ? *withPoint : *withComma;
  const bool hasPoint = cell.find('.') != std::string::npos;
  const Meaning meaning = hasPoint ? point_ : comma_;
  if (meaning != Meaning::Unknown)
    return hasPoint == (meaning == Meaning::Decimals) ? *withPoint : *withComma;
  refuse(rows_[row],
         joinParts("`", headings()[column], "` is ", excerpt(cell), ", which could mean ", *withPoint, " or ",
                   *withComma, "; write it without a thousands separator, or with a fourth decimal"));
}

double Table::number(std::size_t row, std::size_t column) const {
  return parseDouble(numeral(row, column, "a number")).value_or(0);
}

std::int64_t Table::integer(std::size_t row, std::size_t column) const {
  const std::optional<std::int64_t> value = parseInteger(numeral(row, column, "an integer"));
  if (!value) refuseCell(row, column, "an integer");
  return *value;
}

bool Table::boolean(std::size_t row, std::size_t column) const {
  // Spreadsheets save these two words in their user's language.
  constexpr std::array<std::string_view, 6> kTrue = {"wahr",       "vrai", "verdadero",
                                                     "verdadeiro", "vero", "waar"};
  constexpr std::array<std::string_view, 4> kFalse = {"falsch", "faux", "falso", "onwaar"};
  const std::string word = foldCase(trimBlanks(text(row, column)));
  if (std::ranges::find(kTrue, word) != kTrue.end()) return true;
  if (std::ranges::find(kFalse, word) != kFalse.end()) return false;
  const std::optional<bool> value = parseBoolean(word);
  if (!value) refuseCell(row, column, "true or false");
  return *value;
}

void Table::refuse(const Row& row, const std::string& cause) const {
  throw TableError(joinParts(name_, ", row ", row.number, ": ", cause));
}

void Table::refuseCell(std::size_t row, std::size_t column, const char* wanted) const {
  const std::string& cell = text(row, column);
  refuse(rows_[row], joinParts("`", headings()[column], "` needs ", wanted, ", but the cell ",
                               cell.empty() ? "is empty" : "holds " + excerpt(cell)));
}

}  // namespace elapse::rt
