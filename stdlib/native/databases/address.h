// What a model names in `connect`, as ODBC wants it and as messages may show it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace elapse::sql {

// Anything that looks like a connection string or a URL is not one, and so is never shown whole.
bool isFileName(std::string_view target);

class Address {
 public:
  // An empty path is a database in memory.
  static Address ofFile(const std::string& name, const std::string& path, bool isReadOnly);
  static Address ofConnectionString(std::string_view text, std::string_view user, std::string_view password);

  [[nodiscard]] const std::string& connectionString() const { return connectionString_; }
  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] std::string withoutPasswords(std::string_view text) const;

 private:
  std::string connectionString_;
  std::string title_;
  std::vector<std::string> passwords_;
};

}  // namespace elapse::sql
