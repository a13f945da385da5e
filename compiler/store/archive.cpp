#include "compiler/store/archive.h"

namespace elapse {
namespace {

// A number takes seven bits a byte, low ones first; the top bit says that more follow.
constexpr unsigned kBitsPerByte = 7;
constexpr std::uint64_t kMore = 1U << kBitsPerByte;

}  // namespace

void ByteWriter::putNumber(std::uint64_t number) {
  for (; number >= kMore; number >>= kBitsPerByte) bytes_ += static_cast<char>(number % kMore + kMore);
  bytes_ += static_cast<char>(number);
}

void ByteWriter::putText(std::string_view text) {
  putNumber(text.size());
  bytes_ += text;
}

std::uint64_t ByteReader::getNumber() {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += kBitsPerByte) {
    const auto byte = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    number |= (byte % kMore) << shift;
    if (byte < kMore) return number;
  }
  throw DamagedData();
}

std::size_t ByteReader::getCount() {
  const std::uint64_t count = getNumber();
  if (count > rest_.size()) throw DamagedData();
  return count;
}

std::string_view ByteReader::getText() {
  const std::size_t length = getCount();
  const std::string_view text = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return text;
}

}  // namespace elapse
