#include "runtime/io/print.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "runtime/io/number_formats.h"
#include "runtime/io/picture.h"
#include "runtime/io/units.h"
#include "runtime/run/failure.h"
#include "runtime/text/numerals.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

// The sign, the first digit, the point and the exponent.
constexpr std::size_t kScientificOverhead = 7;

// A picture whose fields are being filled from left to right.
class Filling {
 public:
  explicit Filling(std::string_view picture) : picture_(picture) {}

  // Copies the picture up to its next field.
  PictureField advance(ElAt at) {
    const std::optional<PictureField> field = nextPictureField(picture_, done_);
    if (!field) fail(at, "this `print` has more values than its picture has fields");
    const std::string_view between = picture_.substr(done_, field->start - done_);
    text_ += between;
    blanks_ = between.size() - (between.find_last_not_of(' ') + 1);
    done_ = field->start + field->width;
    return *field;
  }

  void putNumber(std::string_view numeral, std::size_t width) {
    if (numeral.size() <= width) {
      text_.append(width - numeral.size(), ' ');
    } else {
      text_.resize(text_.size() - std::min(numeral.size() - width, spareBlanks()));
    }
    text_ += numeral;
  }

  void putText(std::string_view text, std::size_t width) {
    const std::string_view shown = text.substr(0, offsetAfter(text, width));
    text_.append(shown).append(width - countCharacters(shown), ' ');
  }

  std::string finish() { return std::move(text_.append(picture_.substr(done_))); }

 private:
  // Taking the last blank after a digit would run two numbers into one.
  std::size_t spareBlanks() const {
    const bool followsDigit =
        blanks_ > 0 && text_.size() > blanks_ && isDigit(text_[text_.size() - blanks_ - 1]);
    return followsDigit ? blanks_ - 1 : blanks_;
  }

  std::string_view picture_;
  std::size_t done_ = 0;
  std::string text_;
  std::size_t blanks_ = 0;  // Of the picture, just before the field in hand.
};

constinit std::optional<Filling> filling;

std::string numeralFor(const PictureField& field, double value) {
  if (field.isScientific) return formatScientific(value, field.width - kScientificOverhead);
  // Only a field with no place before the point goes without the zero there.
  const bool startsAtPoint = field.width == field.places + 1;
  return formatFixed(value, field.places, startsAtPoint ? field.width + (value < 0 ? 1 : 0) : 0);
}

}  // namespace

void resetPrint() noexcept { filling.reset(); }

}  // namespace elapse::rt

using namespace elapse::rt;

void el_print_begin(ElAt /*at*/, ElText* picture) { filling.emplace(viewOf(picture)); }

void el_print_integer(ElAt at, std::int64_t value) {
  const PictureField field = filling->advance(at);
  if (field.isScientific || value == 0)
    return filling->putNumber(numeralFor(field, static_cast<double>(value)), field.width);
  // A double would lose the last digits of a large integer.
  std::string numeral = std::to_string(value);
  if (field.places > 0) numeral.append(".").append(field.places, '0');
  filling->putNumber(numeral, field.width);
}

void el_print_double(ElAt at, double value) {
  const PictureField field = filling->advance(at);
  filling->putNumber(numeralFor(field, value), field.width);
}

void el_print_text(ElAt at, ElText* text) {
  const PictureField field = filling->advance(at);
  filling->putText(viewOf(text), field.width);
}

// Nothing is written until now, because a line can turn the page, and the heading may `print` too.
void el_print_end(ElAt at) {
  const std::string text = filling->finish();
  Writer& writer = textOutput(at);
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view line = std::string_view(text).substr(start, text.find('\n', start) - start);
    writer.put(at, line, countCharacters(line));
    writer.endLine(at);
    start += line.size() + 1;
  }
}
