#pragma once

#include <cstdint>

namespace elapse::rt {

// The library variables behind `el_io_variable`; each is named after its spelling, as `eof.v` is Eof.
enum class IoVariable : std::uint8_t {
  Eof,
  Line,
  Lines,
  Page,
  PageCol,
  RColumn,
  WColumn,
  ROpenErr,
  WOpenErr,
  Buffer,
  Mark
};

}  // namespace elapse::rt
