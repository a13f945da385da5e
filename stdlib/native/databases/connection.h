// One ODBC connection, with its prepared statements and its transaction.
#pragma once

#include <sql.h>
#include <sqlext.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "stdlib/native/databases/address.h"

namespace elapse::sql {

// stdlib/sql_calls.sim has the same numbers.
enum class Product : std::uint8_t { Other, Sqlite, Postgres };

template <SQLSMALLINT kType>
struct FreeHandle {
  void operator()(SQLHANDLE handle) const { SQLFreeHandle(kType, handle); }
};
template <SQLSMALLINT kType>
using Handle = std::unique_ptr<void, FreeHandle<kType>>;

struct Statement {
  Handle<SQL_HANDLE_STMT> handle;
  std::string sql;  // As the model gave it.
  bool changesOnlyRows = false;
  bool isQuery = false;
  bool streams = false;
  bool takesValuesFromTable = false;
};

class Connection {
 public:
  Connection(Address address, bool isReadOnly);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { close(); }

  // Rolls back what has not been committed.
  void close() noexcept;

  [[nodiscard]] Product product() const { return product_; }
  [[nodiscard]] const Address& address() const { return address_; }
  [[nodiscard]] std::string quotedName(std::string_view name) const;
  [[nodiscard]] bool hasTable(const std::string& quotedName);

  void begin();
  void end(bool commits);

  // Call before a statement is prepared or executed.
  void expectStream(bool streams);
  // `shown` is the text for messages.
  Statement prepare(const std::string& sql, const std::string& shown);
  // The statement under `key`, which `make` prepares if there is none. It lasts until the next call.
  Statement& remembered(const std::string& key, const std::function<Statement()>& make);
  // A change to the tables may have made them stale.
  void forgetStatements() { statements_.clear(); }
  void forget(const Statement& statement);

  // Throws the driver's message unless the call succeeded or found no data.
  SQLRETURN check(SQLRETURN result, const Statement& statement) const;
  [[noreturn]] void refuse(const std::string& cause, std::string_view sql) const;
  [[nodiscard]] static bool wasTruncated(const Statement& statement);

 private:
  void connect();
  void setUp(bool isReadOnly);
  void run(const std::string& sql);
  void checkOwn(SQLRETURN result, const std::string& action) const;
  [[nodiscard]] std::string information(SQLUSMALLINT kind) const;
  [[nodiscard]] std::string driversMessage(SQLSMALLINT type, SQLHANDLE handle) const;

  Address address_;
  Handle<SQL_HANDLE_ENV> environment_;
  Handle<SQL_HANDLE_DBC> link_;
  Product product_ = Product::Other;
  bool usesCursors_ = false;
  std::string quote_;
  std::unordered_map<std::string, Statement> statements_;
};

}  // namespace elapse::sql
