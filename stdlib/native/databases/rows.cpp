#include "stdlib/native/databases/rows.h"

#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <optional>
#include <utility>

#include "runtime/text/encoding.h"
#include "runtime/text/numerals.h"
#include "stdlib/native/databases/fault.h"

namespace elapse::sql {
namespace {

constexpr std::size_t kLongestCellShown = 60;
// SQLite gives a larger double with only its first digits.
constexpr double kLargestExactDouble = 1e15;

template <typename Number>
std::optional<Number> wholly(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

// A column of fixed width pads its values.
std::string_view unpadded(std::string_view text) { return text.substr(0, text.find_last_not_of(' ') + 1); }

void checkTemporaryFile(bool isSound) {
  if (!isSound)
    throw Fault(std::string("cannot keep a query's rows in a temporary file: ") + std::strerror(errno));
}

}  // namespace

Rows::Rows(Connection& connection, const Statement& statement, std::size_t columns)
    : connection_(connection), statement_(&statement), sql_(statement.sql), cells_(columns) {}

// SQLite's driver does not rewind a statement that is closed early: it would keep its lock, and go on from
// there.
Rows::~Rows() {
  const Statement* unfinished = statement_;
  closeCursor();
  if (unfinished != nullptr && connection_.product() == Product::Sqlite) connection_.forget(*unfinished);
}

bool Rows::next() {
  ++number_;
  return statement_ != nullptr ? fetch(cells_) : readBack();
}

bool Rows::fetch(std::vector<Cell>& cells) {
  if (connection_.check(SQLFetch(statement_->handle.get()), *statement_) == SQL_NO_DATA) {
    closeCursor();
    return false;
  }
  SQLUSMALLINT column = 0;
  for (Cell& cell : cells) fetchCell(++column, cell);
  return true;
}

// A long value comes in parts. Each fills the buffer, but for a closing zero, and gives the length that was
// left before it, or else SQL_NO_TOTAL.
void Rows::fetchCell(SQLUSMALLINT column, Cell& cell) const {
  std::array<char, 8192> part;
  cell.text.clear();
  while (true) {
    SQLLEN left = 0;
    const SQLRETURN result =
        SQLGetData(statement_->handle.get(), column, SQL_C_CHAR, part.data(), part.size(), &left);
    cell.isNull = left == SQL_NULL_DATA;
    if (connection_.check(result, *statement_) == SQL_NO_DATA || cell.isNull) return;
    const bool isLast = left != SQL_NO_TOTAL && std::cmp_less(left, part.size());
    cell.text.append(part.data(), isLast ? static_cast<std::size_t>(left) : std::strlen(part.data()));
    if (isLast) return;
  }
}

void Rows::setAside() {
  std::vector<Cell> cells(statement_ != nullptr ? cells_.size() : 0);
  while (statement_ != nullptr && fetch(cells)) {
    if (!aside_) aside_.reset(std::tmpfile());
    checkTemporaryFile(aside_ != nullptr);
    for (const Cell& cell : cells) {
      const std::int64_t size = cell.isNull ? -1 : std::ssize(cell.text);
      std::fwrite(&size, sizeof size, 1, aside_.get());
      std::fwrite(cell.text.data(), 1, cell.text.size(), aside_.get());
    }
    ++rowsAside_;
  }
  if (cells.empty() || !aside_) return;
  checkTemporaryFile(std::ferror(aside_.get()) == 0 && std::fseek(aside_.get(), 0, SEEK_SET) == 0);
}

bool Rows::readBack() {
  if (rowsAside_ == 0) return false;
  --rowsAside_;
  for (Cell& cell : cells_) {
    std::int64_t size = 0;
    checkTemporaryFile(std::fread(&size, sizeof size, 1, aside_.get()) == 1);
    cell.isNull = size < 0;
    cell.text.resize(cell.isNull ? 0 : static_cast<std::size_t>(size));
    checkTemporaryFile(std::fread(cell.text.data(), 1, cell.text.size(), aside_.get()) == cell.text.size());
  }
  return true;
}

void Rows::closeCursor() noexcept {
  if (statement_ != nullptr) SQLFreeStmt(std::exchange(statement_, nullptr)->handle.get(), SQL_CLOSE);
}

const std::string& Rows::text(std::size_t column, const char* place) const {
  if (isNull(column)) refuseCell(column, place, "a value");
  return cells_[column].text;
}

std::int64_t Rows::integer(std::size_t column, const char* place) const {
  const std::string_view spelling = unpadded(text(column, place));
  if (const auto value = wholly<std::int64_t>(spelling)) return *value;
  const auto value = rt::parseInteger(spelling);
  if (!value || std::abs(static_cast<double>(*value)) >= kLargestExactDouble)
    refuseCell(column, place, "an integer");
  return *value;
}

double Rows::number(std::size_t column, const char* place) const {
  const auto value = wholly<double>(unpadded(text(column, place)));
  if (!value) refuseCell(column, place, "a number");
  return *value;
}

bool Rows::truth(std::size_t column, const char* place) const {
  const std::string_view spelling = unpadded(text(column, place));
  if (spelling == "t" || spelling == "f") return spelling == "t";
  const auto value = rt::parseBoolean(spelling);
  if (!value) refuseCell(column, place, "true or false");
  return *value;
}

void Rows::refuseCell(std::size_t column, const char* place, const char* wanted) const {
  const std::string value = rt::repairUtf8(connection_.address().withoutPasswords(cells_[column].text));
  const std::size_t end = rt::offsetAfter(value, kLongestCellShown);
  const std::string found = isNull(column)
                                ? "is null, and there is no `defaulting to`"
                                : "holds \"" + value.substr(0, end) + (end < value.size() ? "...\"" : "\"");
  connection_.refuse(connection_.address().title() + ", row " + std::to_string(number_) + ": `" + place +
                         "` needs " + wanted + ", but column " + std::to_string(column + 1) + ' ' + found,
                     sql_);
}

}  // namespace elapse::sql
