// Free-form input, and the ways of looking at the next field.
#include "runtime/io/binary.h"
#include "runtime/io/read.h"
#include "runtime/io/units.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

enum FieldMode : std::uint8_t { kNoField, kIntegerField, kRealField, kOtherField };

std::optional<Field> expectField(ElAt at, Reader& reader, const Wanted& wanted) {
  std::optional<Field> field = reader.peekField(at);
  if (!field) reachEndOfData(at, wanted.describe());
  return field;
}

std::string takeWord(ElAt at, const Wanted& wanted) {
  Reader& reader = textInput(at);
  const std::optional<Field> field = expectField(at, reader, wanted);
  if (!field) return "";
  std::string word = toUtf8(field->characters);
  reader.consume(*field, field->characters.size());
  return word;
}

template <typename Value>
Value readValue(ElAt at, const Wanted& wanted, std::optional<Value> (*parse)(std::string_view)) {
  Reader& reader = textInput(at);
  const std::optional<std::string> numeral = takeNumeral(at, reader, wanted);
  if (!numeral) return {};
  const std::optional<Value> value = parse(*numeral);
  if (!value) failData(at, reader, wanted, *numeral);
  return *value;
}

}  // namespace

std::string Wanted::describe() const {
  return subject == nullptr || *subject == '\0' ? kind : joinParts(kind, " for `", subject, "`");
}

void failData(ElAt at, const Reader& reader, const Wanted& wanted, std::string_view found) {
  const char* remark = "";
  if (isIntegerNumeral(found) && !parseInteger(found)) remark = ", which is too large";
  if (found.find(',') != std::string_view::npos)
    remark = "; numbers are separated by blanks, and have a decimal point";
  failWith(at, reader.place(), ": expected ", wanted.describe(), ", but found ", excerpt(found), remark);
}

std::u32string_view withoutMark(const Field& field) {
  const std::u32string_view all = field.characters;
  return all.size() > 1 && all.back() == ioSettings().mark ? all.substr(0, all.size() - 1) : all;
}

std::optional<std::string> takeNumeral(ElAt at, Reader& reader, const Wanted& wanted) {
  const std::optional<Field> field = expectField(at, reader, wanted);
  if (!field) return std::nullopt;
  const std::u32string_view characters = withoutMark(*field);
  std::string numeral = toUtf8(characters);
  reader.consume(*field, characters.size());
  return numeral;
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_read_free_integer(ElAt at, const char* subject) {
  return readValue(at, {"an integer", subject}, parseInteger);
}

double el_read_free_double(ElAt at, const char* subject) {
  return readValue(at, {"a number", subject}, parseDouble);
}

bool el_read_free_boolean(ElAt at, const char* subject) {
  return readValue(at, {"true or false", subject}, parseBoolean);
}

ElText* el_read_free_text(ElAt at, const char* subject) {
  return makeText(at, takeWord(at, {"a word", subject}));
}

std::int64_t el_read_free_alpha(ElAt at, const char* subject) {
  const std::string word = takeWord(at, {"a character", subject});
  std::size_t offset = 0;
  return word.empty() ? 0 : nextCharacter(word, offset);
}

void el_skip_fields(ElAt at, std::int64_t count) {
  if (count < 0) failWith(at, "the number of fields to skip can't be negative, but is ", count);
  while (count > 0 && !takeWord(at, {"a field to skip"}).empty()) --count;
}

bool el_data_is_ended(ElAt at) {
  return isInputBinary(at) ? isBinaryDataEnded(at) : !textInput(at).peekField(at);
}

bool el_card_is_new(ElAt at) { return textInput(at).isAtNewLine(); }

std::int64_t el_next_field_mode(ElAt at) {
  const std::optional<Field> field = textInput(at).peekField(at);
  if (!field) return kNoField;
  const std::string numeral = toUtf8(withoutMark(*field));
  if (isIntegerNumeral(numeral) && parseInteger(numeral)) return kIntegerField;
  return parseDouble(numeral) ? kRealField : kOtherField;
}

std::int64_t el_field_start(ElAt at) {
  const std::optional<Field> field = textInput(at).peekField(at);
  return field ? static_cast<std::int64_t>(field->start) + 1 : 0;
}

std::int64_t el_field_end(ElAt at) {
  const std::optional<Field> field = textInput(at).peekField(at);
  return field ? static_cast<std::int64_t>(field->start + field->characters.size()) : 0;
}

bool el_read_mark(ElAt at) {
  Reader& reader = textInput(at);
  const std::optional<Field> field = reader.peekField(at);
  if (!field || field->characters.front() != ioSettings().mark) return false;
  reader.consume(*field, 1);
  return true;
}

void el_fail_data(ElAt at, ElText* message) {
  failWith(at, isInputBinary(at) ? binaryInput(at).name() : textInput(at).place(), ": ", viewOf(message));
}
