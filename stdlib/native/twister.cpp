// Matsumoto and Nishimura's MT19937, for the Simkit_Variates subsystem, which keeps the state and seeds it.
// A whole turn is drawn at once, with the logarithms that the usual variates take, since all that vectorises.
#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#ifdef __x86_64__
#define _Bool bool  // NOLINT: the header is written for C.
#include <sys/platform/x86.h>
#endif

namespace {

constexpr std::size_t kWords = 624;
constexpr std::size_t kShift = 397;

// Each array has `kWords` elements.
struct Batch {
  double* draws;
  double* logs;    // log(u)
  double* logits;  // log(u / (1 - u))
};

[[gnu::always_inline]] inline std::uint32_t twisted(std::uint32_t word, std::uint32_t next,
                                                    std::uint32_t far) {
  const std::uint32_t joined = (word & 0x80000000) | (next & 0x7FFFFFFF);
  return far ^ (joined >> 1) ^ (-(joined & 1) & 0x9908B0DF);
}

[[gnu::always_inline]] inline std::uint32_t tempered(std::uint32_t word) {
  word ^= word >> 11;
  word ^= (word << 7) & 0x9D2C5680;
  word ^= (word << 15) & 0xEFC60000;
  return word ^ (word >> 18);
}

// For a positive normal number, within a unit of the last place, and with no branch or table.
// With value = 2^k (1 + f) and s = f / (2 + f), log(1 + f) = 2 atanh(s) = f - s (f - 2s²/3 - 2s⁴/5 - ...).
[[gnu::always_inline]] inline double logarithm(double value) {
  constexpr auto kOne = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto kRootOfHalf = std::bit_cast<std::uint64_t>(0.7071067811865476);
  constexpr double kLogOf2High = 0x1.62e42fefap-1;  // Short, so that its product with k is exact.
  constexpr double kLogOf2Low = 0x1.cf79abc9e3b3ap-40;
  const auto bits = std::bit_cast<std::uint64_t>(value);
  const std::uint64_t exponent = (bits + (kOne - kRootOfHalf)) >> 52;
  const double k = std::bit_cast<double>(exponent | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  const double f = std::bit_cast<double>(bits - (exponent << 52) + kOne) - 1;
  const double s = f / (2 + f);
  const double z = s * s;
  const double w = z * z;
  const double odd = 2.0 / 3 + w * (2.0 / 7 + w * (2.0 / 11 + w * (2.0 / 15 + w * (2.0 / 19))));
  const double even = 2.0 / 5 + w * (2.0 / 9 + w * (2.0 / 13 + w * (2.0 / 17 + w * (2.0 / 21))));
  // s f equals h - s h, of which the larger part has less rounding in it.
  const double h = f * f / 2;
  return k * kLogOf2High + (f - (h - (s * (h + (z * odd + w * even)) + k * kLogOf2Low)));
}

[[gnu::always_inline]] inline std::size_t turn(std::uint32_t* words, Batch batch) {
  std::size_t at = 0;
  for (; at < kWords - kShift; ++at) words[at] = twisted(words[at], words[at + 1], words[at + kShift]);
  for (; at < kWords - 1; ++at) words[at] = twisted(words[at], words[at + 1], words[at + kShift - kWords]);
  words[at] = twisted(words[at], words[0], words[kShift - 1]);

  std::uint32_t zeros = 0;
  for (at = 0; at < kWords; ++at) {
    zeros += words[at] == 0 ? 1 : 0;
    batch.draws[at] = tempered(words[at]) * 0x1p-32;
  }
  // A zero has no logarithm, so it is passed over.
  const std::size_t count =
      zeros == 0 ? kWords : std::remove(batch.draws, batch.draws + kWords, 0.0) - batch.draws;
  for (at = 0; at < count; ++at) {
    const double draw = batch.draws[at];
    batch.logs[at] = logarithm(draw);
    batch.logits[at] = logarithm(draw / (1 - draw));
  }
  return count;
}

// The operations are the same at every width, and so are the results.
#ifdef __x86_64__
[[gnu::target("avx2")]] std::size_t turnWithAvx2(std::uint32_t* words, Batch batch) {
  return turn(words, batch);
}
[[gnu::target("avx512f,avx512dq")]] std::size_t turnWithAvx512(std::uint32_t* words, Batch batch) {
  return turn(words, batch);
}
#endif

std::size_t turnAtWidest(std::uint32_t* words, Batch batch) {
#ifdef __x86_64__
  if (CPU_FEATURE_ACTIVE(AVX512F) && CPU_FEATURE_ACTIVE(AVX512DQ)) return turnWithAvx512(words, batch);
  if (CPU_FEATURE_ACTIVE(AVX2)) return turnWithAvx2(words, batch);
#endif
  return turn(words, batch);
}

}  // namespace

// Gives the number of draws, which are above 0 and below 1.
extern "C" std::int64_t el_twister_turn(std::uint32_t* words, double* draws, double* logs, double* logits) {
  return static_cast<std::int64_t>(turnAtWidest(words, {draws, logs, logits}));
}
