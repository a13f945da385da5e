#include "stdlib/native/databases/query.h"

#include <algorithm>
#include <cmath>

#include "stdlib/native/databases/outline.h"
#include "stdlib/native/databases/sqlite_wording.h"

namespace elapse::sql {
namespace {

constexpr SQLLEN kLongestVarchar = 4000;
constexpr SQLULEN kDigitsOfDouble = 15;

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::size_t columnCount(const Connection& connection, const Statement& statement) {
  SQLSMALLINT count = 0;
  connection.check(SQLNumResultCols(statement.handle.get(), &count), statement);
  return static_cast<std::size_t>(count);
}

}  // namespace

std::int64_t Query::execute() {
  const Statement& statement = prepared("", false);
  SQLLEN count = 0;
  if (run(statement) && !statement.isQuery) SQLRowCount(statement.handle.get(), &count);
  // A driver may do the work only as the rows are fetched.
  if (columnCount(*connection_, statement) > 0) {
    for (Rows unwanted(*connection_, statement, 0); unwanted.next();) {
    }
  }
  if (statement.changesOnlyRows) return std::max<SQLLEN>(count, 0);
  connection_->forgetStatements();
  return 0;
}

void Query::select(const std::string& kinds, bool expectsMany) {
  rows_.reset();
  const Statement* statement = &prepared(kinds, expectsMany);
  if (statement->takesValuesFromTable) {
    storeValues();
    // That may have pushed it out of those that are remembered.
    statement = &prepared(kinds, expectsMany);
    values_.clear();
  }
  run(*statement);
  rows_.emplace(*connection_, *statement, kinds.size());
  checkColumns(*statement, kinds.size());
}

void Query::setAside() {
  if (rows_) rows_->setAside();
}

// A driver may fix the types of the parameters at the first execution, so they are part of the key.
Statement& Query::prepared(const std::string& kinds, bool expectsMany) {
  key_ = kinds;
  key_ += expectsMany ? '*' : '1';
  for (const Value& value : values_) key_ += static_cast<char>(value.kind);
  key_ += ':';
  key_ += sql_;
  return connection_->remembered(key_, [&] { return prepare(kinds, expectsMany); });
}

Statement Query::prepare(const std::string& kinds, bool expectsMany) {
  const Outline outline(sql_);
  const bool isSqlite = connection_->product() == Product::Sqlite;
  if (outline.verb.empty()) refuse("there is no SQL to execute");
  if (outline.controlsTransaction() && connection_->product() != Product::Other)
    refuse("write `begin a transaction`, `commit the transaction` or `roll back the transaction` for this");
  const bool streams = expectsMany && outline.isQuery() && !outline.mentionsChange;
  connection_->expectStream(streams);
  Statement statement = connection_->prepare(isSqlite ? forSqlite(outline, !kinds.empty()) : sql_, sql_);
  SQLSMALLINT marks = 0;
  connection_->check(SQLNumParams(statement.handle.get(), &marks), statement);
  if (static_cast<std::size_t>(marks) != values_.size()) {
    refuse("the statement has " + counted(static_cast<std::size_t>(marks), "`?` mark") + ", but is given " +
           counted(values_.size(), "value"));
  }
  if (isSqlite && !kinds.empty()) checkColumns(statement, kinds.size());
  if (isSqlite && outline.isQuery() && !kinds.empty()) {
    const bool usesTable = expectsMany && marks > 0;
    statement = connection_->prepare(queryForSqlite(outline, kinds, usesTable), sql_);
    statement.takesValuesFromTable = usesTable;
  } else if (isSqlite && kinds.find(static_cast<char>(Kind::Number)) != std::string::npos) {
    refuse("SQLite's driver gives all the digits of a double only to a `select`");
  }
  statement.streams = streams;
  statement.isQuery = outline.isQuery();
  statement.changesOnlyRows = outline.changesOnlyRows();
  return statement;
}

void Query::checkColumns(const Statement& statement, std::size_t wanted) const {
  const std::size_t columns = columnCount(*connection_, statement);
  if (columns != wanted)
    refuse("the statement gives " + counted(columns, "column") + ", but is read into " +
           counted(wanted, "variable"));
}

void Query::storeValues() {
  Query store(connection_, "replace into temp.elapse_values values (?, ?)");
  std::int64_t place = 0;
  for (const Value& value : values_) {
    store.add({.kind = Kind::Integer, .integer = ++place});
    store.add(value);
    store.execute();
  }
}

void Query::bind(const Statement& statement, SQLUSMALLINT place, Value& value) const {
  const auto as = [&](SQLSMALLINT ours, SQLSMALLINT theirs, SQLULEN size, void* address) {
    connection_->check(SQLBindParameter(statement.handle.get(), place, SQL_PARAM_INPUT, ours, theirs, size, 0,
                                        address, std::max<SQLLEN>(value.length, 0), &value.length),
                       statement);
  };
  switch (value.kind) {
    case Kind::Integer: return as(SQL_C_SBIGINT, SQL_BIGINT, 0, &value.integer);
    case Kind::Truth: return as(SQL_C_BIT, SQL_BIT, 1, &value.truth);
    case Kind::Number:
      if (std::isnan(value.number) && connection_->product() == Product::Sqlite)
        refuse("value " + std::to_string(place) + " is not a number, which SQLite would turn into null");
      return as(SQL_C_DOUBLE, SQL_DOUBLE, kDigitsOfDouble, &value.number);
    case Kind::Text:
      return as(SQL_C_CHAR, value.length > kLongestVarchar ? SQL_LONGVARCHAR : SQL_VARCHAR,
                std::max<SQLULEN>(value.text.size(), 1), value.text.data());
  }
}

// Returns false for an update or delete that met no row.
bool Query::run(const Statement& statement) {
  connection_->expectStream(statement.streams);
  SQLUSMALLINT place = 0;
  for (Value& value : values_) bind(statement, ++place, value);
  const SQLRETURN result = connection_->check(SQLExecute(statement.handle.get()), statement);
  values_.clear();
  if (result == SQL_SUCCESS_WITH_INFO && Connection::wasTruncated(statement))
    refuse(connection_->address().title() + " cut a value short");
  return result != SQL_NO_DATA;
}

}  // namespace elapse::sql
