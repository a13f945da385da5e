// What stdlib/sql_calls.sim calls. Connections and queries are numbers from 1. A call that fails gives 0 or
// "", and leaves a fault for the subsystem to report at the model's line.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "stdlib/native/databases/fault.h"
#include "stdlib/native/databases/outline.h"
#include "stdlib/native/databases/query.h"

namespace elapse::sql {
namespace {

template <typename Pointer>
class Numbered {
 public:
  std::int64_t add(Pointer added) {
    auto vacant = std::find(all_.begin(), all_.end(), nullptr);
    if (vacant == all_.end()) vacant = all_.emplace(all_.end());
    *vacant = std::move(added);
    return vacant - all_.begin() + 1;
  }

  Pointer& operator[](std::int64_t number) {
    const auto index = static_cast<std::size_t>(number - 1);
    if (index >= all_.size() || !all_[index]) throw Fault("this database is not connected");
    return all_[index];
  }

  std::vector<Pointer>& all() { return all_; }

 private:
  std::vector<Pointer> all_;
};

struct Holdings {
  Numbered<std::shared_ptr<Connection>> connections;
  Numbered<std::unique_ptr<Query>> queries;
  std::string fault;
  std::string answer;
};
Holdings held;

void release() {
  held.queries = {};
  held = {};
}

template <typename Call>
auto guarded(Call call) -> decltype(call()) {
  try {
    return call();
  } catch (const std::exception& error) {
    if (held.fault.empty()) held.fault = error.what();
    return decltype(call())();
  }
}

// A reader of an SQLite file also holds up another connection that writes it.
void makeRoomOn(const Connection& connection, bool mayWrite) {
  for (const auto& query : held.queries.all()) {
    if (!query) continue;
    const bool mayLock = mayWrite && connection.product() == Product::Sqlite &&
                         query->connection().product() == Product::Sqlite;
    if (mayLock || &query->connection() == &connection) query->setAside();
  }
}

Connection& freed(std::int64_t number) {
  Connection& connection = *held.connections[number];
  makeRoomOn(connection, true);
  return connection;
}

void add(std::int64_t query, Value value) {
  guarded([&] { held.queries[query]->add(std::move(value)); });
}

template <typename Read>
auto readCell(std::int64_t query, std::int64_t column, const char* place, Read read) {
  return guarded(
      [=] { return (held.queries[query]->rows().*read)(static_cast<std::size_t>(column - 1), place); });
}

}  // namespace

extern "C" {

std::int64_t el_sql_releaser() { return reinterpret_cast<std::int64_t>(&release); }
std::int64_t el_sql_has_fault() { return held.fault.empty() ? 0 : 1; }

const char* el_sql_take_fault() {
  held.answer = std::exchange(held.fault, "");
  return held.answer.c_str();
}

const char* el_sql_verb(const char* sql) { return (held.answer = Outline(sql).verb).c_str(); }
std::int64_t el_sql_only_reads(const char* sql) {
  const Outline outline(sql);
  return outline.isQuery() && !outline.mentionsChange ? 1 : 0;
}

std::int64_t el_sql_is_file_name(const char* target) { return isFileName(target) ? 1 : 0; }

std::int64_t el_sql_open_file(const char* name, const char* path, std::int64_t isReadOnly) {
  return guarded([=] {
    return held.connections.add(
        std::make_shared<Connection>(Address::ofFile(name, path, isReadOnly != 0), false));
  });
}

std::int64_t el_sql_connect(const char* text, const char* user, const char* password,
                            std::int64_t isReadOnly) {
  return guarded([=] {
    return held.connections.add(
        std::make_shared<Connection>(Address::ofConnectionString(text, user, password), isReadOnly != 0));
  });
}

void el_sql_disconnect(std::int64_t connection) {
  guarded([=] {
    makeRoomOn(*held.connections[connection], false);
    std::exchange(held.connections[connection], nullptr)->close();
  });
}

std::int64_t el_sql_product(std::int64_t connection) {
  return guarded([=] { return static_cast<std::int64_t>(held.connections[connection]->product()); });
}

const char* el_sql_title(std::int64_t connection) {
  return guarded([=] { return held.connections[connection]->address().title().c_str(); });
}

const char* el_sql_quoted_name(std::int64_t connection, const char* name) {
  return guarded([=] { return (held.answer = held.connections[connection]->quotedName(name)).c_str(); });
}

std::int64_t el_sql_has_table(std::int64_t connection, const char* quotedName) {
  return guarded([=] { return freed(connection).hasTable(quotedName); }) ? 1 : 0;
}

void el_sql_begin(std::int64_t connection) {
  guarded([=] { freed(connection).begin(); });
}

void el_sql_end(std::int64_t connection, std::int64_t commits) {
  guarded([=] { freed(connection).end(commits != 0); });
}

std::int64_t el_sql_open_query(std::int64_t connection, const char* sql) {
  return guarded(
      [=] { return held.queries.add(std::make_unique<Query>(held.connections[connection], sql)); });
}

void el_sql_close_query(std::int64_t query) {
  guarded([=] { held.queries[query].reset(); });
}

void el_sql_add_integer(std::int64_t query, std::int64_t value) {
  add(query, {.kind = Kind::Integer, .integer = value});
}
void el_sql_add_number(std::int64_t query, double value) {
  add(query, {.kind = Kind::Number, .number = value});
}

void el_sql_add_truth(std::int64_t query, std::int64_t value) {
  add(query, {.kind = Kind::Truth, .truth = static_cast<SQLCHAR>(value)});
}

void el_sql_add_null(std::int64_t query, const char* kind) {
  add(query, {.kind = Kind{*kind}, .length = SQL_NULL_DATA});
}

void el_sql_add_text(std::int64_t query, const char* value) {
  const std::string_view text = value;
  add(query, {.kind = Kind::Text, .length = std::ssize(text), .text = std::string(text)});
}

std::int64_t el_sql_execute(std::int64_t query) {
  return guarded([=] {
    if (!held.fault.empty()) return std::int64_t{0};
    makeRoomOn(held.queries[query]->connection(), true);
    return held.queries[query]->execute();
  });
}

void el_sql_select(std::int64_t query, const char* kinds, std::int64_t expectsMany) {
  guarded([=] {
    if (!held.fault.empty()) return;
    makeRoomOn(held.queries[query]->connection(), false);
    held.queries[query]->select(kinds, expectsMany != 0);
  });
}

void el_sql_refuse(std::int64_t query, const char* cause) {
  guarded([=] { held.queries[query]->refuse(cause); });
}

std::int64_t el_sql_next_row(std::int64_t query) {
  return guarded([=] { return held.queries[query]->rows().next(); }) ? 1 : 0;
}

std::int64_t el_sql_is_null(std::int64_t query, std::int64_t column) {
  return guarded([=] { return held.queries[query]->rows().isNull(static_cast<std::size_t>(column - 1)); })
             ? 1
             : 0;
}

const char* el_sql_text(std::int64_t query, std::int64_t column, const char* place) {
  return guarded(
      [=] { return held.queries[query]->rows().text(static_cast<std::size_t>(column - 1), place).c_str(); });
}

std::int64_t el_sql_integer(std::int64_t query, std::int64_t column, const char* place) {
  return readCell(query, column, place, &Rows::integer);
}

double el_sql_number(std::int64_t query, std::int64_t column, const char* place) {
  return readCell(query, column, place, &Rows::number);
}

std::int64_t el_sql_truth(std::int64_t query, std::int64_t column, const char* place) {
  return readCell(query, column, place, &Rows::truth) ? 1 : 0;
}
}

}  // namespace elapse::sql
