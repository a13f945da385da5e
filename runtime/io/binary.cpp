#include "runtime/io/binary.h"

#include <bit>
#include <optional>

#include "runtime/io/read.h"
#include "runtime/io/units.h"
#include "runtime/text/message.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

constexpr char kVersion = 1;
constexpr std::size_t kWordBytes = 8;

enum Tag : char { kInteger = 'I', kDouble = 'D', kText = 'T' };

const char* nameOf(char tag) {
  switch (tag) {
    case kInteger: return "an integer";
    case kDouble: return "a double";
    case kText: return "a text";
    default: return "damaged data";
  }
}

void writeValue(ElAt at, Tag tag, std::uint64_t word, std::string_view tail = {}) {
  OutputFile& file = binaryOutput(at);
  std::string head;
  if (outputUnit().binaryValues++ == 0) head.append(kBinarySignature).push_back(kVersion);
  head += tag;
  for (std::size_t byte = 0; byte < kWordBytes; ++byte) head += static_cast<char>(word >> (8 * byte));
  file.write(head);
  file.write(tail);
  file.check(at);
}

// Fewer than `count` only at the end of the file.
std::string takeBytes(ElAt at, InputFile& file, std::size_t count) {
  std::string bytes;
  while (bytes.size() < count) {
    const std::string_view piece = file.peek(at).substr(0, count - bytes.size());
    if (piece.empty()) break;
    bytes += piece;
    file.consume(piece.size());
  }
  return bytes;
}

// Each `append` leaves another header in the middle of the file.
void skipHeader(ElAt at, InputFile& file) {
  const std::string_view next = file.peek(at);
  if (next.empty() || (inputUnit().binaryValues != 0 && next.front() != kBinarySignature.front())) return;
  if (takeBytes(at, file, kBinarySignature.size()) != kBinarySignature) {
    failWith(at, file.name(), " is not a binary file that an Elapse model wrote, or it is damaged");
  }
  if (takeBytes(at, file, 1) != std::string(1, kVersion)) {
    failWith(at, file.name(), " is in a binary format that this version of Elapse doesn't know");
  }
}

[[noreturn]] void failValue(ElAt at, const Wanted& wanted, const char* found) {
  failWith(at, binaryInput(at).name(), ", value ", inputUnit().binaryValues, ": expected ", wanted.describe(),
           ", but found ", found);
}

// Zero at the end of the data, if `eof.v` allows that.
std::uint64_t readWord(ElAt at, Tag tag, const char* subject) {
  const Wanted wanted{nameOf(tag), subject};
  if (isBinaryDataEnded(at)) {
    reachEndOfData(at, wanted.describe());
    return 0;
  }
  InputFile& file = binaryInput(at);
  skipHeader(at, file);
  ++inputUnit().binaryValues;
  const std::string bytes = takeBytes(at, file, 1 + kWordBytes);
  if (bytes.size() <= kWordBytes) failValue(at, wanted, "that the file is cut short");
  if (bytes.front() != tag) failValue(at, wanted, nameOf(bytes.front()));
  std::uint64_t word = 0;
  for (std::size_t byte = kWordBytes; byte > 0; --byte)
    word = word << 8 | static_cast<unsigned char>(bytes[byte]);
  return word;
}

}  // namespace

bool isBinaryDataEnded(ElAt at) { return binaryInput(at).peek(at).empty(); }

}  // namespace elapse::rt

using namespace elapse::rt;

void el_write_binary_integer(ElAt at, std::int64_t value) {
  writeValue(at, kInteger, static_cast<std::uint64_t>(value));
}

void el_write_binary_double(ElAt at, double value) {
  writeValue(at, kDouble, std::bit_cast<std::uint64_t>(value));
}

void el_write_binary_text(ElAt at, ElText* text) { writeValue(at, kText, viewOf(text).size(), viewOf(text)); }

std::int64_t el_read_binary_integer(ElAt at, const char* subject) {
  return static_cast<std::int64_t>(readWord(at, kInteger, subject));
}

double el_read_binary_double(ElAt at, const char* subject) {
  return std::bit_cast<double>(readWord(at, kDouble, subject));
}

ElText* el_read_binary_text(ElAt at, const char* subject) {
  const std::uint64_t length = readWord(at, kText, subject);
  const std::string bytes = takeBytes(at, binaryInput(at), length > kLongestText ? 0 : length);
  if (bytes.size() != length || repairUtf8(bytes) != bytes)
    failValue(at, {nameOf(kText), subject}, "damaged data");
  return makeText(at, bytes);
}
