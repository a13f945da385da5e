// A table from a CSV file, however a spreadsheet or a person saved it.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace elapse::rt {

// Its message names the file, the row and the cause.
struct TableError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Finds the encoding, the delimiter, the header and the decimal mark; skips titles, empty rows and empty
// columns. Rows and columns count from 0. Everything here throws TableError.
class Table {
 public:
  struct Row {
    std::int64_t number = 0;  // As a spreadsheet shows it.
    std::vector<std::string> cells;
  };

  // `expected` holds names that the header is likely to have. `name` is what messages call the file.
  Table(std::string_view bytes, std::string name, const std::vector<std::string>& expected);
  static Table load(const std::string& path, std::string name, const std::vector<std::string>& expected);

  // The form in which headings are compared: in one case, and with blanks, underscores, points and hyphens
  // left out.
  static std::string headingKey(std::string_view heading);

  const std::vector<std::string>& headings() const { return header_.cells; }
  std::size_t rowCount() const { return rows_.size(); }
  std::int64_t rowNumber(std::size_t row) const { return rows_[row].number; }
  std::size_t column(std::string_view heading) const;

  const std::string& text(std::size_t row, std::size_t column) const { return rows_[row].cells[column]; }
  double number(std::size_t row, std::size_t column) const;
  std::int64_t integer(std::size_t row, std::size_t column) const;
  bool boolean(std::size_t row, std::size_t column) const;

  [[noreturn]] void refuseHeader(const std::string& cause) const { refuse(header_, cause); }

 private:
  void fillShortRows(bool endsItsLastLine);
  void checkAndNarrow();
  void findDecimalMark(char delimiter);
  std::string numeral(std::size_t row, std::size_t column, const char* wanted) const;
  [[noreturn]] void refuse(const Row& row, const std::string& cause) const;
  [[noreturn]] void refuseCell(std::size_t row, std::size_t column, const char* wanted) const;

  std::string name_;
  Row header_;
  std::vector<Row> rows_;
  // What a point and a comma mean in a cell such as 1.234, which could be read either way.
  enum class Meaning : std::uint8_t { Unknown, Decimals, Thousands };
  Meaning point_ = Meaning::Unknown;
  Meaning comma_ = Meaning::Unknown;
};

}  // namespace elapse::rt
