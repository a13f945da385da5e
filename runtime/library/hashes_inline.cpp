// `hash.f`. Values that compare equal hash alike, and a hash is the same in every run.
#include <bit>

#include "runtime/library/mixing.h"
#include "runtime/text/text.h"

using namespace elapse::rt;

std::int64_t el_hash_integer(std::int64_t value) {
  return static_cast<std::int64_t>(mixBits(static_cast<std::uint64_t>(value)) >> 1);
}

std::int64_t el_hash_double(double value) {
  return el_hash_integer(value == 0 ? 0 : std::bit_cast<std::int64_t>(value));
}

// FNV-1a, without the trailing blanks that comparison ignores.
std::int64_t el_hash_text(ElText* text) {
  std::string_view bytes = viewOf(text);
  while (!bytes.empty() && bytes.back() == ' ') bytes.remove_suffix(1);
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return el_hash_integer(static_cast<std::int64_t>(hash));
}
