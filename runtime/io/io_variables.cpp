#include "runtime/io/io_variables.h"

#include <utility>

#include "runtime/io/units.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"

using namespace elapse::rt;

namespace {

// Keeps the counters far from overflow.
std::int64_t checkedCounter(ElAt at, std::int64_t value, const char* name) {
  constexpr std::int64_t kLargest = 1'000'000'000'000;
  if (value < 0 || value > kLargest) failWith(at, name, " must be from 0 to ", kLargest, ", but is ", value);
  return value;
}

std::int64_t checkedCount(ElAt at, std::int64_t value, const char* name) {
  return static_cast<std::int64_t>(layoutCount(at, value, 0, name));
}

char32_t checkedMark(ElAt at, std::int64_t value) {
  if (!isCodePoint(value) || value <= ' ')
    failWith(at, "`mark.v` must be a visible character, but has the code ", value);
  return static_cast<char32_t>(value);
}

}  // namespace

std::int64_t el_io_variable(ElAt at, std::int64_t which) {
  switch (static_cast<IoVariable>(which)) {
    case IoVariable::Eof: return inputUnit().eof;
    case IoVariable::Line: return anyOutput(at).paging().line;
    case IoVariable::Lines: return anyOutput(at).paging().length;
    case IoVariable::Page: return anyOutput(at).paging().page;
    case IoVariable::PageCol: return anyOutput(at).paging().numberColumn;
    case IoVariable::RColumn:
      return inputUnit().reader ? static_cast<std::int64_t>(textInput(at).cursor()) : 0;
    case IoVariable::WColumn: return static_cast<std::int64_t>(anyOutput(at).cursor());
    case IoVariable::ROpenErr: return ioSettings().inputOpenError;
    case IoVariable::WOpenErr: return ioSettings().outputOpenError;
    case IoVariable::Buffer: return static_cast<std::int64_t>(bufferWriter().recordSize());
    case IoVariable::Mark: return ioSettings().mark;
  }
  return 0;
}

void el_set_io_variable(ElAt at, std::int64_t which, std::int64_t value) {
  switch (static_cast<IoVariable>(which)) {
    case IoVariable::Eof: inputUnit().eof = value; break;
    case IoVariable::Line: anyOutput(at).paging().line = checkedCounter(at, value, "`line.v`"); break;
    case IoVariable::Lines: anyOutput(at).paging().length = checkedCount(at, value, "`lines.v`"); break;
    case IoVariable::Page: anyOutput(at).paging().page = checkedCounter(at, value, "`page.v`"); break;
    case IoVariable::PageCol:
      anyOutput(at).paging().numberColumn = checkedCount(at, value, "`pagecol.v`");
      break;
    case IoVariable::RColumn: textInput(at).moveTo(layoutCount(at, value, 0, "`rcolumn.v`")); break;
    case IoVariable::WColumn: textOutput(at).moveTo(layoutCount(at, value, 0, "`wcolumn.v`")); break;
    case IoVariable::ROpenErr: ioSettings().inputOpenError = value; break;
    case IoVariable::WOpenErr: ioSettings().outputOpenError = value; break;
    case IoVariable::Buffer: bufferWriter().setRecordSize(layoutCount(at, value, 1, "`buffer.v`")); break;
    case IoVariable::Mark: ioSettings().mark = checkedMark(at, value); break;
  }
}

ElText* el_prompt() { return makeText(nullptr, ioSettings().prompt); }

void el_set_prompt(ElText* prompt) { ioSettings().prompt = viewOf(prompt); }

ElClosure* el_heading(ElAt at) {
  ElClosure* heading = anyOutput(at).paging().heading;
  el_closure_retain(heading);
  return heading;
}

void el_set_heading(ElAt at, ElClosure* heading) {
  Paging& paging = anyOutput(at).paging();
  el_closure_retain(heading);
  el_closure_release(std::exchange(paging.heading, heading));
}
