#pragma once

#include <cstdint>

namespace elapse::rt {

inline constexpr std::uint64_t kGoldenStep = 0x9E3779B97F4A7C15;

// The output function of SplitMix64: one to one, and each bit of the result depends on every bit of `word`.
constexpr std::uint64_t mixBits(std::uint64_t word) {
  word += kGoldenStep;
  word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
  word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
  return word ^ (word >> 31);
}

}  // namespace elapse::rt
