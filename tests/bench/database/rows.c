// The twin of rows.sim, with one prepared statement and buffers that are bound once.
// Usage: rows (insert|select) CONNECTION ROWS
#include <sql.h>
#include <sqlext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static SQLHANDLE link, statement;
static SQLBIGINT id;
static char label[64];
static SQLLEN labelLength;
static double weight;
static SQLCHAR isLate;

static SQLRETURN checked(SQLRETURN result) {
  if (SQL_SUCCEEDED(result) || result == SQL_NO_DATA) return result;
  fputs("an ODBC call failed\n", stderr);
  exit(1);
}

static void execute(const char* sql) { checked(SQLExecDirect(statement, (SQLCHAR*)sql, SQL_NTS)); }

static void insert(long rows) {
  execute("drop table if exists parcels");
  execute(
      "create table parcels (id integer primary key, label text, weight double precision, is_late boolean)");
  checked(SQLSetConnectAttr(link, SQL_ATTR_AUTOCOMMIT, (SQLPOINTER)SQL_AUTOCOMMIT_OFF, 0));
  checked(SQLPrepare(statement, (SQLCHAR*)"insert into parcels values (?, ?, ?, ?)", SQL_NTS));
  SQLBindParameter(statement, 1, SQL_PARAM_INPUT, SQL_C_SBIGINT, SQL_BIGINT, 0, 0, &id, 0, NULL);
  SQLBindParameter(statement, 2, SQL_PARAM_INPUT, SQL_C_CHAR, SQL_VARCHAR, sizeof label, 0, label,
                   sizeof label, &labelLength);
  SQLBindParameter(statement, 3, SQL_PARAM_INPUT, SQL_C_DOUBLE, SQL_DOUBLE, 15, 0, &weight, 0, NULL);
  SQLBindParameter(statement, 4, SQL_PARAM_INPUT, SQL_C_BIT, SQL_BIT, 1, 0, &isLate, 0, NULL);
  for (id = 1; id <= rows; ++id) {
    labelLength = snprintf(label, sizeof label, "parcel %ld", (long)id);
    weight = (double)id / 7;
    isLate = id % 3 == 0;
    checked(SQLExecute(statement));
  }
  checked(SQLEndTran(SQL_HANDLE_DBC, link, SQL_COMMIT));
}

// It has no parameter, since SQLite's driver would then not stream.
static double sumOfRows(void) {
  double sum = 0;
  execute("select id, label, weight, is_late from parcels order by id");
  SQLBindCol(statement, 1, SQL_C_SBIGINT, &id, 0, NULL);
  SQLBindCol(statement, 2, SQL_C_CHAR, label, sizeof label, &labelLength);
  SQLBindCol(statement, 3, SQL_C_DOUBLE, &weight, 0, NULL);
  SQLBindCol(statement, 4, SQL_C_BIT, &isLate, 0, NULL);
  while (checked(SQLFetch(statement)) != SQL_NO_DATA) {
    if (isLate) sum += (double)(id + labelLength) + weight;
  }
  return sum;
}

int main(int count, char** arguments) {
  if (count != 4) return 2;
  SQLHANDLE environment = NULL;
  checked(SQLAllocHandle(SQL_HANDLE_ENV, NULL, &environment));
  SQLSetEnvAttr(environment, SQL_ATTR_ODBC_VERSION, (SQLPOINTER)SQL_OV_ODBC3, 0);
  checked(SQLAllocHandle(SQL_HANDLE_DBC, environment, &link));
  checked(SQLDriverConnect(link, NULL, (SQLCHAR*)arguments[2], SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT));
  checked(SQLAllocHandle(SQL_HANDLE_STMT, link, &statement));
  const int inserts = strcmp(arguments[1], "insert") == 0;
  if (inserts) insert(atol(arguments[3]));
  printf("%.17g\n", inserts ? 0 : sumOfRows());
  return 0;
}
