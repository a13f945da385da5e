// The formats of `write`, and the other statements that lay out text.
#include <charconv>
#include <limits>
#include <string>

#include "runtime/io/number_formats.h"
#include "runtime/io/units.h"
#include "runtime/run/current.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"

using namespace elapse::rt;

namespace {

constexpr std::int64_t kWholeText = -1;

std::size_t checkedWidth(ElAt at, std::int64_t width) {
  return layoutCount(at, width, 0, "the width of a field");
}

std::size_t checkedPlaces(ElAt at, std::int64_t places) {
  if (places < 0 || static_cast<std::size_t>(places) > kMostPlaces) {
    failWith(at, "the number of decimal places must be from 0 to ", kMostPlaces, ", but is ", places);
  }
  return static_cast<std::size_t>(places);
}

// A width of 0 takes as many columns as the number needs.
[[gnu::noinline]] void putNumber(ElAt at, std::string numeral, double value, std::size_t width) {
  if (width != 0 && numeral.size() > width) numeral = formatSqueezed(value, width);
  if (numeral.size() < width) numeral.insert(0, width - numeral.size(), ' ');
  textOutput(at).put(at, numeral, numeral.size());
}

[[gnu::noinline]] void putFitted(ElAt at, ElText* text, std::size_t columns) {
  const auto length = static_cast<std::size_t>(el_length(text));
  std::string_view bytes = viewOf(text);
  if (columns > length)
    return textOutput(at).put(at, std::string(bytes).append(columns - length, ' '), columns);
  if (columns < length) bytes = bytes.substr(0, offsetAfter(bytes, columns));
  textOutput(at).put(at, bytes, columns);
}

}  // namespace

void el_write_integer(ElAt at, std::int64_t value, std::int64_t width) {
  const std::size_t columns = checkedWidth(at, width);
  char digits[std::numeric_limits<std::int64_t>::digits10 + 2];
  const std::string_view numeral(digits, std::to_chars(digits, std::end(digits), value).ptr);
  if (columns == 0) return textOutput(at).put(at, numeral, numeral.size());
  putNumber(at, std::string(numeral), static_cast<double>(value), columns);
}

void el_write_decimal(ElAt at, double value, std::int64_t width, std::int64_t places) {
  const std::size_t columns = checkedWidth(at, width);
  putNumber(at, formatFixed(value, checkedPlaces(at, places), columns), value, columns);
}

void el_write_scientific(ElAt at, double value, std::int64_t width, std::int64_t places) {
  const std::size_t columns = checkedWidth(at, width);
  putNumber(at, formatScientific(value, checkedPlaces(at, places)), value, columns);
}

void el_write_hexadecimal(ElAt at, std::int64_t value, std::int64_t width) {
  const std::string digits = formatHexadecimal(value, checkedWidth(at, width));
  textOutput(at).put(at, digits, digits.size());
}

void el_write_text(ElAt at, ElText* text, std::int64_t width) {
  if (width != kWholeText) return putFitted(at, text, checkedWidth(at, width));
  textOutput(at).put(at, viewOf(text), text != nullptr ? static_cast<std::size_t>(text->characters) : 0);
}

void el_write_column(ElAt at, std::int64_t column) {
  textOutput(at).moveTo(layoutCount(at, column, 1, "the column") - 1);
}

void el_write_skip(ElAt at, std::int64_t columns) {
  Writer& writer = textOutput(at);
  writer.moveTo(writer.cursor() + layoutCount(at, columns, 0, "the number of columns to skip"));
}

void el_write_line(ElAt at) { textOutput(at).endLine(at); }

void el_write_page(ElAt at) { textOutput(at).startPage(at); }

void el_skip_lines(ElAt at, std::int64_t count) { textOutput(at).skipLines(at, count); }

void el_write_flush(ElAt at) {
  Writer& writer = anyOutput(at);
  writer.flush();
  if (writer.file() != nullptr) writer.file()->check(at);
}

void el_trace(ElAt at) {
  Writer& writer = textOutput(at);
  if (writer.cursor() != 0) writer.endLine(at);
  const auto putLine = [&](const std::string& line) {
    const std::string text = repairUtf8(line);
    writer.put(at, text, countCharacters(text));
    writer.endLine(at);
  };
  putLine(joinParts("trace at time ", el_shared.time));
  for (const ChainLink& link : chainOf(at)) {
    putLine(joinParts("  in ", link.routine, " at ", link.file, ":", link.line));
    if (link.omittedAfter > 0) putLine(joinParts("  ... ", link.omittedAfter, " more calls ..."));
  }
}
