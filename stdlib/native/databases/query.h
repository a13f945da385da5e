// One use of a statement: its text, the values for its `?` marks, and its rows.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "stdlib/native/databases/connection.h"
#include "stdlib/native/databases/kind.h"
#include "stdlib/native/databases/rows.h"

namespace elapse::sql {

struct Value {
  Kind kind = Kind::Text;
  SQLLEN length = 0;  // Or SQL_NULL_DATA.
  std::int64_t integer = 0;
  double number = 0;
  SQLCHAR truth = 0;
  std::string text{};
};

class Query {
 public:
  Query(std::shared_ptr<Connection> connection, std::string sql)
      : connection_(std::move(connection)), sql_(std::move(sql)) {}

  [[nodiscard]] const Connection& connection() const { return *connection_; }
  void add(Value value) { values_.push_back(std::move(value)); }

  // These two use up the values. No other query of the connection may be streaming.
  // Gives the number of rows that it changed.
  std::int64_t execute();
  // `kinds` has a letter for each column.
  void select(const std::string& kinds, bool expectsMany);

  [[nodiscard]] Rows& rows() { return rows_.value(); }
  void setAside();
  [[noreturn]] void refuse(const std::string& cause) const { connection_->refuse(cause, sql_); }

 private:
  Statement& prepared(const std::string& kinds, bool expectsMany);
  Statement prepare(const std::string& kinds, bool expectsMany);
  void checkColumns(const Statement& statement, std::size_t wanted) const;
  void storeValues();
  void bind(const Statement& statement, SQLUSMALLINT place, Value& value) const;
  bool run(const Statement& statement);

  std::shared_ptr<Connection> connection_;
  std::string sql_;
  std::string key_;
  std::vector<Value> values_;
  std::optional<Rows> rows_;
};

}  // namespace elapse::sql
