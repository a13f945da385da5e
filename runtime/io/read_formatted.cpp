// The formats of `read`, and the other statements that move about in lines of data.
#include <algorithm>
#include <charconv>

#include "runtime/io/read.h"
#include "runtime/io/units.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/text.h"

using namespace elapse::rt;

namespace {

constexpr std::int64_t kDelimitedText = -1;

// The part of the field that the line has. Nothing at the end of the data, if `eof.v` allows that.
std::optional<std::string> takeColumns(ElAt at, std::int64_t width, const Wanted& wanted) {
  const std::size_t columns = layoutCount(at, width, 0, "the width of a field");
  Reader& reader = textInput(at);
  if (reader.enterLine(at)) return toUtf8(reader.take(columns));
  reachEndOfData(at, wanted.describe());
  return std::nullopt;
}

// As on a punched card, a blank after the first character is a zero.
std::string blanksAsZeros(std::string field) {
  field.erase(0, field.find_first_not_of(' '));
  std::ranges::replace(field, ' ', '0');
  return field.empty() ? "0" : field;
}

std::optional<double> parseDecimalField(const std::string& field, std::size_t places) {
  std::string numeral = blanksAsZeros(field);
  const std::size_t exponent = numeral.find_first_of("eEdD+-", 1);
  if (exponent == std::string::npos) {
    return parseDouble(numeral.find('.') == std::string::npos ? joinParts(numeral, "e-", places) : numeral);
  }
  // Blanks that follow an exponent are only padding.
  numeral.resize(numeral.size() - (field.size() - 1 - field.find_last_not_of(' ')));
  if (numeral[exponent] == '+' || numeral[exponent] == '-') numeral.insert(exponent, "e");
  return parseDouble(numeral);
}

std::optional<std::int64_t> parseHexadecimal(const std::string& digits) {
  std::uint64_t bits = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), bits, 16);
  if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
  return static_cast<std::int64_t>(bits);
}

template <typename Parse>
auto readNumber(ElAt at, std::int64_t width, const Wanted& wanted, Parse parse) {
  const std::string field = takeColumns(at, width, wanted).value_or("");
  const auto value = parse(field);
  if (!value) failData(at, textInput(at), wanted, field);
  return *value;
}

ElText* readDelimited(ElAt at, const char* subject) {
  Reader& reader = textInput(at);
  const std::optional<Field> opening = reader.peekField(at);
  if (!opening) {
    reachEndOfData(at, Wanted{"a text between delimiters", subject}.describe());
    return nullptr;
  }
  const char32_t delimiter = opening->characters.front();
  reader.consume(*opening, 1);
  const std::string start = reader.place();
  std::string text;
  do {
    const std::size_t length = reader.rest().find(delimiter);
    text += toUtf8(reader.rest().substr(0, length));
    checkTextSize(at, text.size());
    if (length != std::u32string_view::npos) {
      reader.take(length + 1);
      return makeText(at, text);
    }
  } while (reader.hasFile() && reader.leaveLine(at) && reader.enterLine(at));
  failWith(at, start, ": expected ", Wanted{"a text", subject}.describe(), " that ends with ",
           excerpt(toUtf8({&delimiter, 1})), " as it starts, but found the end of the data");
}

}  // namespace

std::int64_t el_read_integer(ElAt at, std::int64_t width, const char* subject) {
  return readNumber(at, width, {"an integer", subject},
                    [](const std::string& field) { return parseInteger(blanksAsZeros(field)); });
}

double el_read_decimal(ElAt at, std::int64_t width, std::int64_t places, const char* subject) {
  const std::size_t implied = layoutCount(at, places, 0, "the number of decimal places");
  return readNumber(at, width, {"a number", subject},
                    [=](const std::string& field) { return parseDecimalField(field, implied); });
}

std::int64_t el_read_hexadecimal(ElAt at, std::int64_t width, const char* subject) {
  return readNumber(at, width, {"a hexadecimal number", subject},
                    [](const std::string& field) { return parseHexadecimal(blanksAsZeros(field)); });
}

ElText* el_read_text(ElAt at, std::int64_t width, const char* subject) {
  if (width == kDelimitedText) return readDelimited(at, subject);
  std::optional<std::string> text = takeColumns(at, width, {"a text", subject});
  if (!text) return nullptr;
  return makeText(at, text->append(static_cast<std::size_t>(width) - countCharacters(*text), ' '));
}

void el_read_column(ElAt at, std::int64_t column) {
  textInput(at).moveTo(layoutCount(at, column, 1, "the column") - 1);
}

void el_read_skip(ElAt at, std::int64_t columns) {
  const std::size_t count = layoutCount(at, columns, 0, "the number of columns to skip");
  Reader& reader = textInput(at);
  if (reader.enterLine(at)) reader.take(count);
}

void el_read_line(ElAt at) { el_skip_records(at, 1); }

void el_skip_records(ElAt at, std::int64_t count) {
  if (count < 0) failWith(at, "the number of records to skip can't be negative, but is ", count);
  Reader& reader = textInput(at);
  if (!reader.hasFile()) count = std::min<std::int64_t>(count, 1);
  for (; count > 0; --count) {
    if (!reader.leaveLine(at)) return reachEndOfData(at, "another line");
  }
}
