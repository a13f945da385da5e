// The C interface to tables. It returns its errors, so that a library can `fail` or `diagnose` with them at
// its user's line. A text that it returns lasts until the next call.
#include "runtime/io/table_handles.h"

#include <functional>
#include <memory>
#include <vector>

#include "runtime/interface.h"
#include "runtime/io/csv.h"
#include "runtime/io/paths.h"
#include "runtime/io/table.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constinit std::vector<std::unique_ptr<Table>> tables;  // A handle is an index from 1.
std::string lastError;
std::string lastCell;

template <typename Result, typename Call>
Result guarded(Result fallback, Call call) {
  lastError.clear();
  try {
    return static_cast<Result>(call());
  } catch (const TableError& error) {
    lastError = error.what();
    return fallback;
  }
}

std::size_t indexOf(std::int64_t number, std::size_t count, const char* noun) {
  if (number < 1 || static_cast<std::size_t>(number) > count)
    throw TableError(joinParts("there is no ", noun, " ", number, ": the last is ", count));
  return static_cast<std::size_t>(number) - 1;
}

std::unique_ptr<Table>& tableOf(std::int64_t handle) {
  const auto index = static_cast<std::size_t>(handle) - 1;
  if (index >= tables.size() || tables[index] == nullptr) throw TableError("the table is not open");
  return tables[index];
}

std::size_t rowOf(const Table& table, std::int64_t row) { return indexOf(row, table.rowCount(), "row"); }
std::size_t columnOf(const Table& table, std::int64_t column) {
  return indexOf(column, table.headings().size(), "column");
}

template <typename Result, typename Read>
Result readCell(Result fallback, std::int64_t handle, std::int64_t row, std::int64_t column, Read read) {
  return guarded(fallback, [=] {
    const Table& table = *tableOf(handle);
    return std::invoke(read, table, rowOf(table, row), columnOf(table, column));
  });
}

constexpr std::int64_t kNone = 0;

}  // namespace

void endTables() noexcept {
  tables.clear();
  lastError.clear();
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_csv_open(const char* path, const char* expected) {
  return guarded(kNone, [=] {
    std::string_view names = expected;
    tables.push_back(std::make_unique<Table>(
        Table::load(pathOf(path, Access::Read), path, takeCsvRecord(names, ',').cells)));
    return tables.size();
  });
}

void el_csv_close(std::int64_t table) {
  guarded(kNone, [=] {
    tableOf(table).reset();
    return kNone;
  });
}

const char* el_csv_error() { return lastError.c_str(); }

std::int64_t el_csv_rows(std::int64_t table) {
  return guarded(kNone, [=] { return tableOf(table)->rowCount(); });
}

std::int64_t el_csv_columns(std::int64_t table) {
  return guarded(kNone, [=] { return tableOf(table)->headings().size(); });
}

std::int64_t el_csv_column(std::int64_t table, const char* name) {
  return guarded(kNone, [=] { return tableOf(table)->column(name) + 1; });
}

const char* el_csv_heading(std::int64_t table, std::int64_t column) {
  return guarded("", [=] { return tableOf(table)->headings()[columnOf(*tableOf(table), column)].c_str(); });
}

std::int64_t el_csv_line(std::int64_t table, std::int64_t row) {
  return guarded(kNone, [=] { return tableOf(table)->rowNumber(rowOf(*tableOf(table), row)); });
}

const char* el_csv_text(std::int64_t table, std::int64_t row, std::int64_t column) {
  return readCell("", table, row, column,
                  [](const Table& found, auto... place) { return found.text(place...).c_str(); });
}

double el_csv_double(std::int64_t table, std::int64_t row, std::int64_t column) {
  return readCell(0.0, table, row, column, &Table::number);
}

std::int64_t el_csv_integer(std::int64_t table, std::int64_t row, std::int64_t column) {
  return readCell(kNone, table, row, column, &Table::integer);
}

std::int64_t el_csv_boolean(std::int64_t table, std::int64_t row, std::int64_t column) {
  return readCell(kNone, table, row, column, &Table::boolean);
}

const char* el_csv_cell(const char* text) {
  lastCell = csvCell(text);
  return lastCell.c_str();
}
