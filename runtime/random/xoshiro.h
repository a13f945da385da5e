// The modern generator: xoshiro256++, by Blackman and Vigna.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace elapse::rt {

struct Xoshiro {
  using Words = std::array<std::uint64_t, 4>;

  // Different keys give different states, however alike they are.
  static Xoshiro keyed(Words key);

  // An unrelated generator, determined by this one's state, which it leaves alone.
  Xoshiro offshoot() const { return keyed(state); }

  std::uint64_t peek() const { return std::rotl(state[0] + state[3], 23) + state[0]; }

  std::uint64_t next() {
    const std::uint64_t result = peek();
    auto [a, b, c, d] = state;
    c ^= a;
    d ^= b;
    state = {a ^ d, b ^ c, c ^ (b << 17), std::rotl(d, 45)};
    return result;
  }

  // An odd multiple of 2^-53, so neither it nor its exact complement is ever 0 or 1.
  double uniform() { return static_cast<double>(static_cast<std::int64_t>((next() >> 11) | 1)) * 0x1p-53; }

  bool operator==(const Xoshiro&) const = default;

  Words state{};
};

}  // namespace elapse::rt
