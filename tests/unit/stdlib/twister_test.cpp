#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>
#include <sstream>

extern "C" std::int64_t el_twister_turn(std::uint32_t* words, double* draws, double* logs, double* logits);

namespace {

constexpr std::size_t kWords = std::mt19937::state_size;

class Twister : public testing::Test {
 protected:
  Twister() {
    std::seed_seq seeds{2026};
    seeds.generate(words_.begin(), words_.end());
  }

  std::span<double> turn() {
    const std::int64_t count = el_twister_turn(words_.data(), draws_.data(), logs_.data(), logits_.data());
    return std::span(draws_).first(static_cast<std::size_t>(count));
  }

  // The standard library's, in the same state.
  [[nodiscard]] std::mt19937 twin() const {
    std::stringstream state;
    for (const std::uint32_t word : words_) state << word << ' ';
    state << kWords;
    std::seed_seq unused;
    std::mt19937 generator(unused);
    state >> generator;
    return generator;
  }

  std::array<std::uint32_t, kWords> words_{};
  std::array<double, kWords> draws_{}, logs_{}, logits_{};
};

double unitsFromLogarithm(double result, double argument) {
  const long double exact = std::log(static_cast<long double>(argument));
  return static_cast<double>(std::fabs(result - exact)) / std::ldexp(1, std::ilogb(result) - 52);
}

TEST_F(Twister, DrawsAsTheStandardLibraryDoes) {
  std::mt19937 expected = twin();
  for (int turns = 0; turns < 5; ++turns) {
    const std::span draws = turn();
    ASSERT_EQ(draws.size(), kWords);
    for (const double draw : draws) ASSERT_EQ(draw * 0x1p32, expected());
  }
}

TEST_F(Twister, PassesOverAZero) {
  words_[7] = words_[8] = words_[7 + std::mt19937::shift_size] = 0;
  std::mt19937 expected = twin();
  const std::span draws = turn();
  ASSERT_EQ(draws.size(), kWords - 1);
  for (std::size_t at = 0; at < draws.size(); ++at) {
    if (at == 7) ASSERT_EQ(expected(), 0U);
    ASSERT_EQ(draws[at] * 0x1p32, expected());
    ASSERT_LT(unitsFromLogarithm(logs_[at], draws[at]), 1);
  }
}

TEST_F(Twister, LogarithmsAreWithinAUnitOfTheLastPlace) {
  for (int turns = 0; turns < 1000; ++turns) {
    const std::span draws = turn();
    for (std::size_t at = 0; at < draws.size(); ++at) {
      ASSERT_LT(unitsFromLogarithm(logs_[at], draws[at]), 1) << draws[at];
      ASSERT_LT(unitsFromLogarithm(logits_[at], draws[at] / (1 - draws[at])), 1) << draws[at];
    }
  }
}

}  // namespace
