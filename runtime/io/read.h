// What free-form, formatted and binary input have in common.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/interface.h"
#include "runtime/io/reader.h"

namespace elapse::rt {

// What a read is after, for messages.
struct Wanted {
  // Such as "an integer for `Count`".
  std::string describe() const;

  const char* kind;
  const char* subject = nullptr;
};

[[noreturn]] void failData(ElAt at, const Reader& reader, const Wanted& wanted, std::string_view found);

// Takes the next field, leaving a `mark.v` that ends it. Nothing at the end of the data, if `eof.v` allows
// that.
std::optional<std::string> takeNumeral(ElAt at, Reader& reader, const Wanted& wanted);

// The field without such a mark, unless it is all there is.
std::u32string_view withoutMark(const Field& field);

}  // namespace elapse::rt
