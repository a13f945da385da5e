// What the plain C++ models and the SystemC ones have in common.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

constexpr int kStations = 8;
constexpr int kServers = 3;
constexpr int kLinks = 1000;
constexpr double kTimeout = 4;
constexpr int kTraders = 2000;

// Elapse's classic generator, so that every version of a model gives the same answer.
class Stream {
 public:
  explicit Stream(std::int64_t seed) : seed_(seed) {}
  double random() {
    seed_ = seed_ * 630360016 % kModulus;
    return static_cast<double>(seed_) / kModulus;
  }
  double uniform(double low, double high) { return low + (high - low) * random(); }
  double exponential(double mean) { return -mean * std::log(random()); }
  int below(int count) { return static_cast<int>(count * random()); }

 private:
  static constexpr std::uint64_t kModulus = 2147483647;
  std::uint64_t seed_;
};
inline Stream timeStream(2116429302), choiceStream(683743814), sizeStream(964393174);

// Nothing if the job leaves.
inline std::optional<int> nextStation(int here) {
  if (choiceStream.random() < 0.2) return std::nullopt;
  return (here + 1 + choiceStream.below(3)) % kStations;
}

class OrderBook {
 public:
  double turnover = 0;

  void trade(int trader) {
    withdraw(trader);
    const bool buys = choiceStream.random() < 0.5;
    const double key = buys ? -sizeStream.uniform(0.5, 1.1) : sizeStream.uniform(0.9, 1.5);
    Side& own = buys ? bids_ : asks_;
    const Side& other = buys ? asks_ : bids_;
    if (!other.empty() && other.begin()->first <= -key) {
      turnover += std::abs(other.begin()->first);
      withdraw(other.begin()->second);
    } else {
      orders_[trader] = {&own, own.emplace(key, trader)};
    }
  }

 private:
  using Side = std::multimap<double, int>;  // Bids are negated, so that the best comes first.
  struct Order {
    Side* side = nullptr;
    Side::iterator place;
  };

  void withdraw(int trader) {
    Order& order = orders_[trader];
    if (order.side != nullptr) order.side->erase(order.place);
    order.side = nullptr;
  }

  Side bids_, asks_;
  std::vector<Order> orders_{kTraders};
};

// Runs the model that the command line names, at the size given on standard input.
using Model = double(long size);
inline int runChosen(int argc, char** argv, Model* network, Model* timeouts, Model* market) {
  const std::map<std::string_view, Model*> models{
      {"network", network}, {"timeouts", timeouts}, {"market", market}};
  long size = 0;
  if (argc != 2 || models.count(argv[1]) == 0 || !(std::cin >> size)) return 2;
  std::printf("%.6f\n", models.at(argv[1])(size));
  return 0;
}
