#include "runtime/io/units.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>
#include <utility>

#include "runtime/io/paths.h"
#include "runtime/run/current.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

enum OpenFlag : std::uint8_t { kForOutput = 1, kBinary = 2, kNoError = 4, kAppend = 8 };

constexpr std::int64_t kLargestUnit = 9999;

struct Units {
  std::map<std::int64_t, Unit> all;  // A unit stays at one address for the whole run.
  Unit* input = nullptr;
  Unit* output = nullptr;
  IoSettings settings;
};

constinit std::unique_ptr<Units> units;

bool isStandardStream(const Unit& unit) {
  return unit.options.name.empty() &&
         (unit.number == kStandardInput || unit.number == kStandardOutput || unit.number == kStandardError);
}

Unit& unitNumbered(ElAt at, std::int64_t number) {
  checkUnitNumber(at, number);
  const auto [entry, isNew] = units->all.try_emplace(number);
  Unit& unit = entry->second;
  unit.number = number;
  if (isNew && number == kBufferUnit) {
    unit.reader.emplace();
    unit.writer.emplace();
  }
  return unit;
}

std::string fileNameOf(const Unit& unit) {
  if (!unit.options.name.empty()) return unit.options.name;
  return joinParts(unit.number < 10 ? "SIMU0" : "SIMU", unit.number);
}

// ---- Opening ----

[[noreturn]] void failOpen(ElAt at, const Unit& unit, bool forOutput) {
  failWith(at, "can't open \"", fileNameOf(unit), "\" for ", forOutput ? "output" : "input", " as unit ",
           unit.number, ": ", std::strerror(unit.openError));
}

void showQuestion(ElAt /*at*/, const InputFile& input) {
  if (!input.isTerminal()) {
    std::fflush(stdout);
    return;
  }
  flushUnits();
  const auto output = OutputFile::standardError();
  output->write(units->settings.prompt);
}

void connectStandardStream(ElAt at, Unit& unit, bool forOutput) {
  if (forOutput == (unit.number == kStandardInput)) {
    failWith(at, "unit ", unit.number, " is a standard ", forOutput ? "input" : "output",
             " unit, and can't be used for ", forOutput ? "output" : "input");
  }
  // The compiler's standard input and output are not for a definition's body to use.
  const bool isHosted = currentHost() != nullptr;
  if (forOutput) {
    const bool isError = isHosted || unit.number == kStandardError;
    unit.writer.emplace(isError ? OutputFile::standardError() : OutputFile::standardOutput(),
                        unit.options.recordSize);
    return;
  }
  if (isHosted) fail(at, "a definition can't read standard input; open a file and use that");
  if (currentSettings().prepareInput) currentSettings().prepareInput();
  unit.input = InputFile::standardInput();
  unit.input->onWait(showQuestion);
}

void stopUsing(const Unit& unit, bool forOutput) {
  Unit*& inUse = forOutput ? units->output : units->input;
  if (inUse == &unit) inUse = &unitNumbered(nullptr, forOutput ? kStandardOutput : kStandardInput);
}

void connect(ElAt at, Unit& unit, bool forOutput) {
  stopUsing(unit, !forOutput);
  unit.form = unit.options.isBinary ? Unit::Form::Binary : Unit::Form::Undecided;
  if (isStandardStream(unit)) return connectStandardStream(at, unit, forOutput);
  const std::string path = pathOf(fileNameOf(unit), !forOutput             ? Access::Read
                                                    : unit.options.appends ? Access::Append
                                                                           : Access::Write);
  if (!forOutput) {
    unit.input = InputFile::open(path, fileNameOf(unit));
  } else if (auto file = OutputFile::open(path, fileNameOf(unit), unit.options.appends)) {
    unit.writer.emplace(std::move(file), unit.options.recordSize);
  }
  unit.openError = unit.isOpen() ? 0 : errno;
  if (unit.openError != 0 && !unit.options.toleratesFailure) failOpen(at, unit, forOutput);
}

void checkDirection(ElAt at, const Unit& unit, bool forOutput) {
  if (unit.number == kBufferUnit || !unit.isOpen() || unit.writer.has_value() == forOutput) return;
  failWith(at, "unit ", unit.number, " is open for ", forOutput ? "input" : "output",
           "; close or rewind it before using it for ", forOutput ? "output" : "input");
}

void ensureOpen(ElAt at, Unit& unit, bool forOutput) {
  if (!unit.isOpen() && unit.openError == 0) connect(at, unit, forOutput);
  if (unit.openError != 0) failOpen(at, unit, forOutput);
  checkDirection(at, unit, forOutput);
}

void publishOpenError(const Unit& unit, bool forOutput) {
  (forOutput ? units->settings.outputOpenError : units->settings.inputOpenError) = unit.openError;
}

Unit& prepareForUse(ElAt at, std::int64_t number, bool forOutput) {
  Unit& unit = unitNumbered(at, number);
  // A `using` phrase ends by choosing the earlier unit again, which must not open a standard stream, or empty
  // a file that was rewound to be read.
  if (forOutput && unit.isRewound && !unit.isOpen()) return unit;
  if (isStandardStream(unit) && forOutput != (number == kStandardInput)) return unit;
  if (!unit.isOpen() && unit.openError == 0) connect(at, unit, forOutput);
  checkDirection(at, unit, forOutput);
  publishOpenError(unit, forOutput);
  return unit;
}

// ---- Closing ----

void disconnect(ElAt at, Unit& unit) {
  if (unit.writer) {
    if (unit.writer->isInHeading())
      failWith(at, "a heading can't close, open or rewind its own unit, ", unit.number);
    unit.writer->finish();
    el_closure_release(unit.writer->paging().heading);
  }
  const std::optional<Writer> writer = std::exchange(unit.writer, std::nullopt);
  unit.reader.reset();
  unit.input.reset();
  unit.binaryValues = 0;
  if (writer) writer->file()->close(at);
}

// Closing standard input would lose what has been read ahead.
bool staysOpen(const Unit& unit) {
  return unit.number == kBufferUnit || (unit.number == kStandardInput && isStandardStream(unit));
}

// ---- Text or binary ----

void settleForm(ElAt at, Unit& unit, Unit::Form wanted) {
  if (unit.number == kBufferUnit) unit.form = Unit::Form::Text;
  if (unit.form == Unit::Form::Undecided) unit.form = wanted;
  if (unit.form == wanted) return;
  if (wanted == Unit::Form::Text)
    failWith(at, "unit ", unit.number, " is binary, so it takes only transfers `as binary`");
  failWith(at, "unit ", unit.number, " holds text, so it takes no transfers `as binary`");
}

}  // namespace

void checkUnitNumber(ElAt at, std::int64_t number) {
  if (number < 1 || number > kLargestUnit)
    failWith(at, "there is no unit ", number, ": units are numbered from 1 to ", kLargestUnit);
}

bool isUnitOpen(std::int64_t number) { return unitNumbered(nullptr, number).isOpen(); }

void beginUnits() {
  units = std::make_unique<Units>();
  units->input = &unitNumbered(nullptr, kStandardInput);
  units->output = &unitNumbered(nullptr, kStandardOutput);
}

void flushUnits() noexcept {
  if (units == nullptr) return;
  for (auto& [number, unit] : units->all) {
    if (unit.writer) unit.writer->flush();
  }
}

// Every unit is written out before the first failure is reported, so that one bad file doesn't cost the
// others.
void finishUnits() {
  for (auto& [number, unit] : units->all) {
    if (unit.writer) unit.writer->finish();
  }
  for (auto& [number, unit] : units->all) {
    if (!unit.writer || staysOpen(unit)) continue;
    const std::optional<Writer> writer = std::exchange(unit.writer, std::nullopt);
    writer->file()->close(nullptr);
  }
}

void endUnits() noexcept {
  if (units == nullptr) return;
  for (auto& [number, unit] : units->all) {
    if (unit.writer) unit.writer->finish();
  }
  units.reset();
}

IoSettings& ioSettings() { return units->settings; }
Unit& inputUnit() { return *units->input; }
Unit& outputUnit() { return *units->output; }
Writer& bufferWriter() { return *unitNumbered(nullptr, kBufferUnit).writer; }

bool isInputBinary(ElAt at) {
  Unit& unit = inputUnit();
  if (unit.reader) return false;
  ensureOpen(at, unit, false);
  if (unit.form == Unit::Form::Undecided && unit.input->peek(at).starts_with(kBinarySignature))
    unit.form = Unit::Form::Binary;
  return unit.form == Unit::Form::Binary;
}

Reader& textInput(ElAt at) {
  Unit& unit = inputUnit();
  if (!unit.reader) {
    isInputBinary(at);
    settleForm(at, unit, Unit::Form::Text);
    unit.reader.emplace(*unit.input);
  }
  if (unit.writer && unit.writer->hasNews()) unit.reader->setLine(unit.writer->takeLine());
  return *unit.reader;
}

InputFile& binaryInput(ElAt at) {
  Unit& unit = inputUnit();
  ensureOpen(at, unit, false);
  settleForm(at, unit, Unit::Form::Binary);
  return *unit.input;
}

Writer& anyOutput(ElAt at) {
  Unit& unit = outputUnit();
  if (!unit.writer) ensureOpen(at, unit, true);
  return *unit.writer;
}

[[gnu::noinline]] static Writer& beginTextOutput(ElAt at) {
  Writer& writer = anyOutput(at);
  settleForm(at, outputUnit(), Unit::Form::Text);
  return writer;
}

Writer& textOutput(ElAt at) {
  Unit& unit = outputUnit();
  return unit.writer && unit.form == Unit::Form::Text ? *unit.writer : beginTextOutput(at);
}

OutputFile& binaryOutput(ElAt at) {
  const Writer& writer = anyOutput(at);
  settleForm(at, outputUnit(), Unit::Form::Binary);
  return *writer.file();
}

void reachEndOfData(ElAt at, std::string_view expected) {
  Unit& unit = inputUnit();
  if (unit.eof == 0) {
    failWith(at, unit.reader ? unit.reader->place() : unit.input->name(), ": expected ", expected,
             ", but found the end of the data");
  }
  unit.eof = 2;
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_open(ElAt at, std::int64_t number, ElText* name, std::int64_t flags, std::int64_t recordSize) {
  Unit& unit = unitNumbered(at, number);
  const bool forOutput = (flags & kForOutput) != 0;
  const std::size_t columns = layoutCount(at, recordSize, 0, "the record size");
  if (number == kBufferUnit) failWith(at, "unit ", number, " is the buffer, and can't be opened");
  if (unit.isOpen() && !isStandardStream(unit)) {
    failWith(at, "unit ", number, " is already open, on \"", fileNameOf(unit), "\"; close it first");
  }
  if (!unit.isOpen() || !staysOpen(unit) || name != nullptr || forOutput) {
    disconnect(at, unit);
    unit.options = {.name = std::string(viewOf(name)),
                    .isBinary = (flags & kBinary) != 0,
                    .toleratesFailure = (flags & kNoError) != 0,
                    .appends = (flags & kAppend) != 0,
                    .recordSize = columns};
    unit.openError = 0;
    connect(at, unit, forOutput);
  }
  publishOpenError(unit, forOutput);
}

void el_close(ElAt at, std::int64_t number) {
  Unit& unit = unitNumbered(at, number);
  if (!staysOpen(unit)) {
    disconnect(at, unit);
    unit = Unit();
    unit.number = number;
  }
  stopUsing(unit, false);
  stopUsing(unit, true);
}

// The unit keeps its options and is opened again when it is next used, in either direction.
void el_rewind(ElAt at, std::int64_t number) {
  Unit& unit = unitNumbered(at, number);
  if (number == kBufferUnit) {
    unit.writer->moveTo(0);
    unit.reader->moveTo(0);
    return;
  }
  if (isStandardStream(unit) && unit.isOpen() && (unit.writer || lseek(STDIN_FILENO, 0, SEEK_SET) != 0)) {
    failWith(at, "unit ", number, " is not a file, so it can't be rewound");
  }
  disconnect(at, unit);
  unit.isRewound = true;
  if (unit.eof != 0) unit.eof = 1;
}

void el_use_input(ElAt at, std::int64_t number) { units->input = &prepareForUse(at, number, false); }
void el_use_output(ElAt at, std::int64_t number) { units->output = &prepareForUse(at, number, true); }
std::int64_t el_input_unit() { return inputUnit().number; }
std::int64_t el_output_unit() { return outputUnit().number; }
