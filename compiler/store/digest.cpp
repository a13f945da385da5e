#include "compiler/store/digest.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace elapse {

Digest digestOf(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  XXH128_canonical_t hash;
  XXH128_canonicalFromHash(&hash, XXH3_128bits(bytes.data(), bytes.size()));
  Digest digest;
  for (const unsigned char byte : hash.digest) {
    digest += kDigits[byte / kDigits.size()];
    digest += kDigits[byte % kDigits.size()];
  }
  return digest;
}

}  // namespace elapse
