// Any data, read under any formats, must give values or a run-time error. The first bytes of the input choose
// the statements, two bytes each, and the rest is the data file.
#include <algorithm>
#include <cstdint>
#include <string_view>

#include "compiler/store/files.h"
#include "runtime/run/host.h"

namespace {

constexpr ElSite kSite{"fuzz.sim", "main", nullptr, 1, 0};
constexpr ElCall kCall{&kSite, nullptr};
constexpr ElAt kAt = &kCall;
constexpr std::int64_t kInputUnit = 1;
constexpr std::int64_t kOutputUnit = 2;
constexpr std::size_t kScriptBytes = 48;

void echo(ElText* text, std::int64_t width) {
  el_write_text(kAt, text, width);
  el_text_release(text);
}

// What is read is written again, under a format as arbitrary.
using Statement = void (*)(std::int64_t);
constexpr Statement kStatements[] = {
    [](std::int64_t n) { el_write_integer(kAt, el_read_free_integer(kAt, "I"), n); },
    [](std::int64_t n) { el_write_decimal(kAt, el_read_free_double(kAt, "X"), n, n / 2); },
    [](std::int64_t n) { echo(el_read_free_text(kAt, "T"), n); },
    [](std::int64_t) { el_read_free_alpha(kAt, "A"); },
    [](std::int64_t) { el_read_free_boolean(kAt, "B"); },
    [](std::int64_t n) { el_write_hexadecimal(kAt, el_read_integer(kAt, n, "I"), n); },
    [](std::int64_t n) { el_write_scientific(kAt, el_read_decimal(kAt, n, n / 3, "X"), n, n / 3); },
    [](std::int64_t n) { echo(el_read_text(kAt, n, "T"), -1); },
    [](std::int64_t n) { el_read_hexadecimal(kAt, n, "I"); },
    [](std::int64_t) { el_read_binary_double(kAt, "X"); },
    [](std::int64_t n) { echo(el_read_binary_text(kAt, "T"), n); },
    [](std::int64_t n) { el_read_column(kAt, n), el_write_column(kAt, n); },
    [](std::int64_t n) { el_read_skip(kAt, n), el_write_skip(kAt, n); },
    [](std::int64_t) { el_read_line(kAt), el_write_line(kAt); },
    [](std::int64_t n) { el_skip_records(kAt, n); },
    [](std::int64_t n) { el_skip_fields(kAt, n); },
    [](std::int64_t) { el_data_is_ended(kAt), el_card_is_new(kAt), el_read_mark(kAt); },
    [](std::int64_t) { el_next_field_mode(kAt), el_field_start(kAt), el_field_end(kAt); },
    [](std::int64_t) { el_rewind(kAt, kInputUnit); },
    [](std::int64_t n) {
      el_print_begin(kAt, el_read_text(kAt, -1, "Picture"));
      el_print_double(kAt, static_cast<double>(n) / 3);
      el_print_integer(kAt, n);
      el_print_end(kAt);
    },
};

void open(std::int64_t unit, const elapse::MemoryFile& file, std::int64_t flags) {
  el_open(kAt, unit, el_text_from_bytes(kAt, file.path().c_str()), flags, 0);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  const std::string_view script(bytes, std::min(size, kScriptBytes));
  const elapse::MemoryFile data({bytes + script.size(), size - script.size()});
  const elapse::MemoryFile output;
  const ElProgram program{};
  elapse::rt::Run run(program, {});
  run.execute([&] {
    const bool isBinary = size % 8 == 0;
    open(kInputUnit, data, isBinary ? 2 : 0);
    open(kOutputUnit, output, 1);
    el_use_input(kAt, kInputUnit);
    el_use_output(kAt, kOutputUnit);
  });
  for (std::size_t at = 0; at + 1 < script.size(); at += 2) {
    const Statement statement = kStatements[static_cast<unsigned char>(script[at]) % std::size(kStatements)];
    run.execute([&] { statement(static_cast<signed char>(script[at + 1])); });
  }
  run.finish();
  return 0;
}
