#include "runtime/random/xoshiro.h"

#include "runtime/library/mixing.h"

namespace elapse::rt {

// Each step can be undone, so no two keys collide. After two rounds every word depends on the whole key.
Xoshiro Xoshiro::keyed(Words key) {
  for (int round = 0; round < 2; ++round) {
    std::uint64_t previous = key.back();
    for (std::uint64_t& word : key) previous = word = mixBits(word ^ previous);
  }
  return {key};
}

}  // namespace elapse::rt
