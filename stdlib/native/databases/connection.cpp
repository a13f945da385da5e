#include "stdlib/native/databases/connection.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "runtime/text/utf8.h"
#include "stdlib/native/databases/fault.h"

#pragma comment(lib, "libodbc.so.2")

namespace elapse::sql {
namespace {

constexpr std::size_t kMostStatements = 256;
constexpr std::size_t kLongestExcerpt = 200;
constexpr std::uintptr_t kSecondsToLogIn = 30;

// Attributes of PostgreSQL's driver, without which it reads a whole result into memory.
constexpr SQLINTEGER kPostgresUsesCursors = 65539;
constexpr SQLINTEGER kPostgresRowsAFetch = 65541;
constexpr std::uintptr_t kRowsAFetch = 2000;

SQLPOINTER asAttribute(std::uintptr_t value) { return reinterpret_cast<SQLPOINTER>(value); }
SQLCHAR* asCharacters(const std::string& text) {
  return reinterpret_cast<SQLCHAR*>(const_cast<char*>(text.c_str()));
}

template <SQLSMALLINT kType>
Handle<kType> allocate(SQLHANDLE parent) {
  SQLHANDLE handle = nullptr;
  if (!SQL_SUCCEEDED(SQLAllocHandle(kType, parent, &handle))) throw Fault("ODBC could not allocate a handle");
  return Handle<kType>(handle);
}

struct Record {
  std::string state;
  std::string message;
};

std::vector<Record> recordsOf(SQLSMALLINT type, SQLHANDLE handle) {
  std::vector<Record> records;
  std::array<SQLCHAR, SQL_SQLSTATE_SIZE + 1> state{};
  std::array<SQLCHAR, 4096> message{};
  SQLINTEGER code = 0;
  SQLSMALLINT length = 0;
  for (SQLSMALLINT number = 1; SQL_SUCCEEDED(
           SQLGetDiagRec(type, handle, number, state.data(), &code, message.data(), message.size(), &length));
       ++number) {
    records.push_back({reinterpret_cast<char*>(state.data()), reinterpret_cast<char*>(message.data())});
  }
  return records;
}

std::string onOneLine(std::string_view text) {
  std::string line;
  for (const char letter : text) {
    const bool isBlank = static_cast<unsigned char>(letter) <= ' ';
    if (!isBlank || (!line.empty() && line.back() != ' ')) line += isBlank ? ' ' : letter;
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

}  // namespace

Connection::Connection(Address address, bool isReadOnly) : address_(std::move(address)) {
  try {
    connect();
    setUp(isReadOnly);
  } catch (...) {
    close();
    throw;
  }
}

void Connection::connect() {
  environment_ = allocate<SQL_HANDLE_ENV>(nullptr);
  SQLSetEnvAttr(environment_.get(), SQL_ATTR_ODBC_VERSION, asAttribute(SQL_OV_ODBC3), 0);
  link_ = allocate<SQL_HANDLE_DBC>(environment_.get());
  SQLSetConnectAttr(link_.get(), SQL_ATTR_LOGIN_TIMEOUT, asAttribute(kSecondsToLogIn), 0);
  checkOwn(SQLDriverConnect(link_.get(), nullptr, asCharacters(address_.connectionString()), SQL_NTS, nullptr,
                            0, nullptr, SQL_DRIVER_NOPROMPT),
           "connect to");
}

void Connection::setUp(bool isReadOnly) {
  const std::string name = information(SQL_DBMS_NAME);
  product_ = name == "SQLite" ? Product::Sqlite : name == "PostgreSQL" ? Product::Postgres : Product::Other;
  // SQLite would take a misspelt column in double quotes for a text.
  quote_ = product_ == Product::Sqlite ? "`" : information(SQL_IDENTIFIER_QUOTE_CHAR);
  if (product_ == Product::Sqlite) {
    run("create temporary table elapse_values (place integer primary key, value) without rowid");
  } else if (product_ == Product::Postgres) {
    SQLSetConnectAttr(link_.get(), kPostgresUsesCursors, asAttribute(0), SQL_IS_INTEGER);
    SQLSetConnectAttr(link_.get(), kPostgresRowsAFetch, asAttribute(kRowsAFetch), SQL_IS_INTEGER);
    // The ANSI variant of the driver would go by the locale.
    run("set client_encoding = 'UTF8'");
    if (isReadOnly) run("set default_transaction_read_only = on");
  } else if (isReadOnly) {
    SQLSetConnectAttr(link_.get(), SQL_ATTR_ACCESS_MODE, asAttribute(SQL_MODE_READ_ONLY), 0);
  }
}

void Connection::close() noexcept {
  statements_.clear();
  if (link_) {
    SQLEndTran(SQL_HANDLE_DBC, link_.get(), SQL_ROLLBACK);
    SQLDisconnect(link_.get());
  }
  link_.reset();
  environment_.reset();
}

std::string Connection::quotedName(std::string_view name) const {
  std::string quoted = quote_;
  for (const char letter : name) quoted.append(quote_.starts_with(letter) ? 2 : 1, letter);
  return quoted + quote_;
}

// Catalogues differ in how they treat letter case, schemas and temporary tables, so this simply tries.
bool Connection::hasTable(const std::string& quotedName) {
  const Statement probe{.handle = allocate<SQL_HANDLE_STMT>(link_.get()),
                        .sql = "select 1 from " + quotedName + " where 1 = 0"};
  const SQLRETURN result = SQLExecDirect(probe.handle.get(), asCharacters(probe.sql), SQL_NTS);
  if (SQL_SUCCEEDED(result)) return true;
  for (const auto& [state, message] : recordsOf(SQL_HANDLE_STMT, probe.handle.get())) {
    if (state == "42S02" || state == "42P01" || message.find("no such table") != std::string::npos)
      return false;
  }
  check(result, probe);
  return true;
}

// SQLite's driver stops streaming in a transaction that it knows of. Taking the lock at once also makes two
// writers queue, where they would otherwise deadlock.
void Connection::begin() {
  if (product_ == Product::Sqlite) return run("begin immediate");
  checkOwn(SQLSetConnectAttr(link_.get(), SQL_ATTR_AUTOCOMMIT, asAttribute(SQL_AUTOCOMMIT_OFF), 0),
           "begin a transaction in");
}

void Connection::end(bool commits) {
  // Some drivers drop their prepared statements here, and a rollback may take a table away.
  if (!commits || product_ == Product::Other) forgetStatements();
  if (product_ == Product::Sqlite) return run(commits ? "commit" : "rollback");
  const std::string action = commits ? "commit to" : "roll back in";
  checkOwn(SQLEndTran(SQL_HANDLE_DBC, link_.get(), commits ? SQL_COMMIT : SQL_ROLLBACK), action);
  checkOwn(SQLSetConnectAttr(link_.get(), SQL_ATTR_AUTOCOMMIT, asAttribute(SQL_AUTOCOMMIT_ON), 0), action);
}

// PostgreSQL's driver would also declare a cursor for a statement that begins like a query but writes.
void Connection::expectStream(bool streams) {
  if (product_ == Product::Postgres && std::exchange(usesCursors_, streams) != streams)
    SQLSetConnectAttr(link_.get(), kPostgresUsesCursors, asAttribute(streams ? 1 : 0), SQL_IS_INTEGER);
}

Statement Connection::prepare(const std::string& sql, const std::string& shown) {
  if (!link_) throw Fault(address_.title() + " has been disconnected");
  Statement statement{.handle = allocate<SQL_HANDLE_STMT>(link_.get()), .sql = shown};
  check(SQLPrepare(statement.handle.get(), asCharacters(sql), SQL_NTS), statement);
  return statement;
}

Statement& Connection::remembered(const std::string& key, const std::function<Statement()>& make) {
  if (const auto known = statements_.find(key); known != statements_.end()) return known->second;
  if (statements_.size() == kMostStatements) forgetStatements();
  return statements_.emplace(key, make()).first->second;
}

void Connection::forget(const Statement& statement) {
  std::erase_if(statements_, [&](const auto& entry) { return &entry.second == &statement; });
}

void Connection::run(const std::string& sql) {
  const Statement statement{.handle = allocate<SQL_HANDLE_STMT>(link_.get()), .sql = ""};
  check(SQLExecDirect(statement.handle.get(), asCharacters(sql), SQL_NTS), statement);
}

SQLRETURN Connection::check(SQLRETURN result, const Statement& statement) const {
  if (SQL_SUCCEEDED(result) || result == SQL_NO_DATA) return result;
  refuse(address_.title() + " says: " + driversMessage(SQL_HANDLE_STMT, statement.handle.get()),
         statement.sql);
}

void Connection::checkOwn(SQLRETURN result, const std::string& action) const {
  if (SQL_SUCCEEDED(result)) return;
  throw Fault("cannot " + action + ' ' + address_.title() + ": " +
              driversMessage(SQL_HANDLE_DBC, link_.get()));
}

void Connection::refuse(const std::string& cause, std::string_view sql) const {
  if (sql.empty()) throw Fault(cause);
  const std::string line = onOneLine(address_.withoutPasswords(sql));
  const std::size_t end = rt::offsetAfter(line, kLongestExcerpt);
  throw Fault(cause + "; the SQL is \"" + line.substr(0, end) + (end < line.size() ? "...\"" : "\""));
}

bool Connection::wasTruncated(const Statement& statement) {
  return std::ranges::count(recordsOf(SQL_HANDLE_STMT, statement.handle.get()), "01004", &Record::state) > 0;
}

std::string Connection::information(SQLUSMALLINT kind) const {
  std::array<char, 128> text{};
  checkOwn(SQLGetInfo(link_.get(), kind, text.data(), text.size(), nullptr), "ask about");
  return text.data();
}

std::string Connection::driversMessage(SQLSMALLINT type, SQLHANDLE handle) const {
  std::string whole;
  for (const Record& record : recordsOf(type, handle)) whole += record.message + ' ';
  return whole.empty() ? "(the driver gives no reason)" : onOneLine(address_.withoutPasswords(whole));
}

}  // namespace elapse::sql
