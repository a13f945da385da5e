#include "stdlib/native/databases/sqlite_wording.h"

#include "stdlib/native/databases/kind.h"

namespace elapse::sql {
namespace {

// The driver streams only a query that has no parameters, so they can be bound to a table that it reads.
// The sign takes the column's affinity away, so that the value compares as a parameter does.
std::string joined(const Outline& outline, bool takesValuesFromTable) {
  std::string sql = outline.pieces.front();
  for (std::size_t place = 1; place < outline.pieces.size(); ++place) {
    sql += takesValuesFromTable
               ? "(select +value from temp.elapse_values where place = " + std::to_string(place) + ')'
               : "?";
    sql += outline.pieces[place];
  }
  return sql;
}

// The driver gives only 15 digits of a double, whatever is asked for.
std::string withAllDigits(const std::string& name) {
  return "case typeof(" + name + ") when 'real' then printf('%!.18e', " + name + ") else " + name + " end";
}

}  // namespace

// The driver looks for rows only if the first word is that of a query. It then runs the statement only as
// they are fetched, and counts no changes. A byte-order mark hides the word from it, and is a blank to
// SQLite.
std::string forSqlite(const Outline& outline, bool wantsRows) {
  const std::string sql = joined(outline, false);
  if (outline.firstWord == "with" || outline.firstWord == "pragma")
    return wantsRows ? sql : "\xEF\xBB\xBF" + sql;
  const bool needsDisguise = wantsRows && outline.changesOnlyRows() && outline.verb != "select";
  return needsDisguise ? "with elapse_rows as (select 1) " + sql : sql;
}

std::string queryForSqlite(const Outline& outline, const std::string& kinds, bool takesValuesFromTable) {
  std::string query = "select * from (" + joined(outline, takesValuesFromTable) + ')';
  if (kinds.find(static_cast<char>(Kind::Number)) == std::string::npos) return query;
  std::string names;
  std::string cells;
  for (std::size_t column = 0; column < kinds.size(); ++column) {
    const std::string name = "c" + std::to_string(column);
    const std::string comma = column > 0 ? ", " : "";
    names += comma + name;
    cells += comma + (Kind{kinds[column]} == Kind::Number ? withAllDigits(name) : name);
  }
  // The offset keeps SQLite from computing a column once for each mention.
  return "with elapse_rows(" + names + ") as (" + query + " limit -1 offset 0) select " + cells +
         " from elapse_rows";
}

}  // namespace elapse::sql
