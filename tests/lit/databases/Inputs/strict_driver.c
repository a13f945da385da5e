// An ODBC driver that does what the specification allows and the real ones here don't. Every query gives one
// row with one long text, of a length that is not known beforehand. An insert cuts its value short, with a
// warning.
#include <sql.h>
#include <sqlext.h>
#include <stdio.h>
#include <string.h>

enum { kLength = 20000 };
static int handle, isQuery, fetches, isWarning;
static SQLLEN sent;

SQLRETURN SQLAllocHandle(SQLSMALLINT type, SQLHANDLE parent, SQLHANDLE* made) {
  *made = &handle;
  return SQL_SUCCESS;
}

SQLRETURN SQLFreeHandle(SQLSMALLINT type, SQLHANDLE freed) { return SQL_SUCCESS; }
SQLRETURN SQLFreeStmt(SQLHSTMT statement, SQLUSMALLINT option) { return SQL_SUCCESS; }
SQLRETURN SQLSetEnvAttr(SQLHENV environment, SQLINTEGER name, SQLPOINTER value, SQLINTEGER size) {
  return SQL_SUCCESS;
}
SQLRETURN SQLEndTran(SQLSMALLINT type, SQLHANDLE link, SQLSMALLINT how) { return SQL_SUCCESS; }

SQLRETURN SQLDisconnect(SQLHDBC link) {
  fputs("disconnected\n", stderr);
  return SQL_SUCCESS;
}

SQLRETURN SQLDriverConnect(SQLHDBC link, SQLHWND window, SQLCHAR* given, SQLSMALLINT size, SQLCHAR* out,
                           SQLSMALLINT room, SQLSMALLINT* used, SQLUSMALLINT prompt) {
  return SQL_SUCCESS;
}

SQLRETURN SQLGetInfo(SQLHDBC link, SQLUSMALLINT kind, SQLPOINTER value, SQLSMALLINT room, SQLSMALLINT* used) {
  if (kind != SQL_DBMS_NAME && kind != SQL_IDENTIFIER_QUOTE_CHAR && kind != SQL_DRIVER_ODBC_VER)
    return SQL_ERROR;
  strcpy(value, kind == SQL_DRIVER_ODBC_VER ? "03.00" : "\"");
  return SQL_SUCCESS;
}

SQLRETURN SQLPrepare(SQLHSTMT statement, SQLCHAR* sql, SQLINTEGER size) {
  fprintf(stderr, "prepared %s\n", sql);
  isQuery = sql[0] == 's';
  return SQL_SUCCESS;
}

SQLRETURN SQLNumParams(SQLHSTMT statement, SQLSMALLINT* count) {
  *count = 1;
  return SQL_SUCCESS;
}

SQLRETURN SQLBindParameter(SQLHSTMT statement, SQLUSMALLINT place, SQLSMALLINT direction, SQLSMALLINT ours,
                           SQLSMALLINT theirs, SQLULEN size, SQLSMALLINT digits, SQLPOINTER value,
                           SQLLEN room, SQLLEN* length) {
  fprintf(stderr, "bound %.*s\n", (int)*length, (char*)value);
  return SQL_SUCCESS;
}

SQLRETURN SQLExecute(SQLHSTMT statement) {
  fetches = sent = 0;
  isWarning = !isQuery;
  return isQuery ? SQL_SUCCESS : SQL_SUCCESS_WITH_INFO;
}

SQLRETURN SQLNumResultCols(SQLHSTMT statement, SQLSMALLINT* count) {
  *count = (SQLSMALLINT)isQuery;
  return SQL_SUCCESS;
}

SQLRETURN SQLFetch(SQLHSTMT statement) { return fetches++ == 0 ? SQL_SUCCESS : SQL_NO_DATA; }

SQLRETURN SQLGetData(SQLHSTMT statement, SQLUSMALLINT column, SQLSMALLINT type, SQLPOINTER value, SQLLEN room,
                     SQLLEN* left) {
  const int isLast = kLength - sent < room;
  const SQLLEN count = isLast ? kLength - sent : room - 1;
  for (SQLLEN at = 0; at < count; ++at) ((char*)value)[at] = (char)('0' + sent++ % 10);
  ((char*)value)[count] = 0;
  *left = isLast ? count : SQL_NO_TOTAL;
  return isLast ? SQL_SUCCESS : SQL_SUCCESS_WITH_INFO;
}

SQLRETURN SQLGetDiagRec(SQLSMALLINT type, SQLHANDLE subject, SQLSMALLINT number, SQLCHAR* state,
                        SQLINTEGER* code, SQLCHAR* message, SQLSMALLINT room, SQLSMALLINT* used) {
  if (!isWarning || number > 1) return SQL_NO_DATA;
  strcpy((char*)state, "01004");
  strcpy((char*)message, "truncated");
  return SQL_SUCCESS;
}

SQLRETURN SQLGetDiagField(SQLSMALLINT type, SQLHANDLE subject, SQLSMALLINT number, SQLSMALLINT field,
                          SQLPOINTER value, SQLSMALLINT room, SQLSMALLINT* used) {
  return SQL_NO_DATA;
}
