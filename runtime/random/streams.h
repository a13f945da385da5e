// The random number streams of a run.
#pragma once

#include <array>
#include <cstdint>

#include "runtime/interface.h"
#include "runtime/random/classic.h"
#include "runtime/random/modern.h"

namespace elapse::rt {

// The seed of a run on the modern generator that was given none.
inline constexpr std::uint64_t kDefaultRunSeed = 1;

struct Stream {
  enum class Kind : std::uint8_t { Unused, Classic, Modern };

  // Where the generator's next word would put an exponential variate; 0 if that is unknown, or not settled by
  // one word. Event times then need not wait for the arithmetic.
  std::int64_t exponentialAhead = 0;  // The bits of a double.
  Xoshiro generator;
  std::int64_t seed = 0;  // The classic state, or the last part of the modern key.
  Kind kind = Kind::Unused;
};

// The low-numbered streams have fixed addresses, so a constant stream number costs no look-up.
inline constexpr std::uint64_t kNearStreams = 128;
extern constinit std::array<Stream, kNearStreams> nearStreams;

void beginStreams();
void endStreams() noexcept;

// The stream with this number or its negative, started if this is its first use.
Stream& findStream(ElAt at, std::int64_t number);

inline void lookAhead(Stream& stream) {
  const Ziggurat::Point point = kExponentialZiggurat.pointFor(stream.generator.peek());
  stream.exponentialAhead =
      __builtin_unpredictable(point.isInner) ? std::bit_cast<std::int64_t>(point.value) : 0;
}

// The general case of an exponential draw with mean 1.
double drawExponential(ElAt at, std::int64_t number);

// Calls `method` with the ClassicDraws or ModernDraws of a stream, which are antithetic if `number` is
// negative.
template <typename Method>
[[gnu::always_inline]] inline auto drawFrom(ElAt at, std::int64_t number, Method method) {
  const bool isAntithetic = number < 0;
  const auto bits = static_cast<std::uint64_t>(number);
  const std::uint64_t index = (isAntithetic ? -bits : bits) - 1;
  Stream& stream = index < kNearStreams ? nearStreams[index] : findStream(at, number);
  if (stream.kind == Stream::Kind::Unused) [[unlikely]]
    findStream(at, number);
  stream.exponentialAhead = 0;
  if (stream.kind == Stream::Kind::Modern) return method(ModernDraws(stream.generator, isAntithetic));
  return method(ClassicDraws(stream.seed, isAntithetic));
}

}  // namespace elapse::rt
