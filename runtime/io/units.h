// The numbered units of a run, and which of them are in use.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/io/reader.h"
#include "runtime/io/writer.h"

namespace elapse::rt {

inline constexpr std::int64_t kStandardInput = 5;
inline constexpr std::int64_t kStandardOutput = 6;
inline constexpr std::int64_t kStandardError = 98;
inline constexpr std::int64_t kBufferUnit = 99;

// How a binary file starts. The byte after it is the version of the format.
inline constexpr std::string_view kBinarySignature =
    "\x89"
    "Elapse\n";

struct Unit {
  // Unless `open` says `binary`, the first transfer decides.
  enum class Form : std::uint8_t { Undecided, Text, Binary };

  // What `open` said. It lasts through a `rewind`.
  struct Options {
    std::string name;  // Empty for the unit's own file or standard stream.
    bool isBinary = false;
    bool toleratesFailure = false;
    bool appends = false;
    std::size_t recordSize = 0;
  };

  bool isOpen() const { return input != nullptr || writer.has_value(); }

  std::int64_t number = 0;
  Options options;
  Form form = Form::Undecided;
  bool isRewound = false;
  int openError = 0;     // The `errno` of a failure that `noerror` let pass.
  std::int64_t eof = 0;  // `eof.v`.
  std::unique_ptr<InputFile> input;
  std::optional<Reader> reader;
  std::optional<Writer> writer;
  std::int64_t binaryValues = 0;  // Transferred so far.
};

// The library variables that belong to no one unit.
struct IoSettings {
  std::int64_t inputOpenError = 0;
  std::int64_t outputOpenError = 0;
  char32_t mark = '*';
  std::string prompt;
};

void beginUnits();
void flushUnits() noexcept;
void finishUnits();
void endUnits() noexcept;

void checkUnitNumber(ElAt at, std::int64_t number);
bool isUnitOpen(std::int64_t number);

IoSettings& ioSettings();
Writer& bufferWriter();

// The units in use, which may not be open yet.
Unit& inputUnit();
Unit& outputUnit();

// These open the unit in use if need be, and fail if it is in the wrong form.
Reader& textInput(ElAt at);
Writer& textOutput(ElAt at);
InputFile& binaryInput(ElAt at);
OutputFile& binaryOutput(ElAt at);
// For the page variables, which can be used whatever the form.
Writer& anyOutput(ElAt at);
bool isInputBinary(ElAt at);

// The input ended where `expected` should be. That is an error unless the program has set `eof.v`.
void reachEndOfData(ElAt at, std::string_view expected);

}  // namespace elapse::rt
