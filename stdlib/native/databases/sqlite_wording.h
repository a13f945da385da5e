// SQLite's driver treats a statement by how it is worded, and some wordings lose data. These avoid them.
#pragma once

#include <string>

#include "stdlib/native/databases/outline.h"

namespace elapse::sql {

std::string forSqlite(const Outline& outline, bool wantsRows);

// `kinds` has the letter of a Kind for each column.
std::string queryForSqlite(const Outline& outline, const std::string& kinds, bool takesValuesFromTable);

}  // namespace elapse::sql
