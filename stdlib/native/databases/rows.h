// The result of a query, a row at a time. Every cell is fetched as text, because drivers convert to numbers
// without saying that they rounded, or that there was no number.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "stdlib/native/databases/connection.h"

namespace elapse::sql {

class Rows {
 public:
  // The statement has been executed, and is this object's until the rows end or are set aside.
  Rows(Connection& connection, const Statement& statement, std::size_t columns);
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  ~Rows();

  bool next();
  // Moves the unread rows to a temporary file. They are then safe from whatever else the model does to the
  // database, and the connection is free: most drivers can stream only one result.
  void setAside();

  // Columns count from 0. `place` is where the model wants the value.
  [[nodiscard]] bool isNull(std::size_t column) const { return cells_.at(column).isNull; }
  [[nodiscard]] const std::string& text(std::size_t column, const char* place) const;
  [[nodiscard]] std::int64_t integer(std::size_t column, const char* place) const;
  [[nodiscard]] double number(std::size_t column, const char* place) const;
  [[nodiscard]] bool truth(std::size_t column, const char* place) const;

 private:
  struct Cell {
    std::string text;
    bool isNull = false;
  };

  bool fetch(std::vector<Cell>& cells);
  void fetchCell(SQLUSMALLINT column, Cell& cell) const;
  bool readBack();
  void closeCursor() noexcept;
  [[noreturn]] void refuseCell(std::size_t column, const char* place, const char* wanted) const;

  Connection& connection_;
  const Statement* statement_;  // Null once the cursor is closed.
  std::string sql_;
  std::vector<Cell> cells_;
  std::int64_t number_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> aside_{nullptr, std::fclose};
  std::int64_t rowsAside_ = 0;
};

}  // namespace elapse::sql
