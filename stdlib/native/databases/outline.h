// The little that has to be known of a statement's text. The database does the parsing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace elapse::sql {

struct Outline {
  explicit Outline(std::string_view sql);

  [[nodiscard]] bool isQuery() const { return verb == "select" || verb == "values"; }
  [[nodiscard]] bool changesOnlyRows() const;
  [[nodiscard]] bool controlsTransaction() const;

  // In lower case. They differ after `with`, where the verb is that of the main statement.
  std::string firstWord;
  std::string verb;
  bool mentionsChange = false;
  bool namesSavepoint = false;
  // What stands around each `?`, without comments or a last semicolon.
  std::vector<std::string> pieces{""};
};

}  // namespace elapse::sql
