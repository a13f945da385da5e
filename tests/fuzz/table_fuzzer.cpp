// Any bytes must give a table or a TableError, and so must any cell in any mode.
#include "runtime/io/table.h"

namespace {

template <typename Read>
void attempt(Read read) {
  try {
    read();
  } catch (const elapse::rt::TableError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  attempt([=] {
    const elapse::rt::Table table({bytes, size}, "fuzz.csv", {size % 2 == 0 ? "Rate" : ""});
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
      for (const std::string& heading : table.headings()) {
        const std::size_t column = table.column(heading);
        attempt([&] { table.number(row, column); });
        attempt([&] { table.integer(row, column); });
        attempt([&] { table.boolean(row, column); });
      }
    }
  });
  return 0;
}
