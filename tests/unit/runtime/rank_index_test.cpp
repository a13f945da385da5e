#include "runtime/sets/rank_index.h"

#include <algorithm>
#include <random>

#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

// Members are numbered from 1.
class RankIndex : public ScriptedModel {
 protected:
  static constexpr std::size_t kMembers = 50'000;

  static bool precedes(ElAt /*at*/, std::int64_t first, std::int64_t second) {
    auto& test = static_cast<RankIndex&>(*model);
    test.onComparison();
    return test.keys[first] < test.keys[second];
  }
  std::int64_t insert(std::int64_t member) {
    return el_rank_insert(kInMain, &root, &nodes[member], member, precedes);
  }
  void remove(std::int64_t member) { el_rank_remove(kInMain, &root, &nodes[member]); }

  std::vector<std::uint64_t> keys = std::vector<std::uint64_t>(kMembers + 1);
  std::vector<ElRankNode*> nodes = std::vector<ElRankNode*>(kMembers + 1);
  ElRankNode* root = nullptr;
};

TEST_F(RankIndex, AgreesWithAStableSort) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::int64_t> linked;  // As generated code would keep the set.
    std::vector<std::int64_t> arrivals;
    for (std::int64_t member = 1; member <= 1000; ++member) {
      keys[member] = random() % (1 + seed * 10);
      const std::int64_t before = insert(member);
      linked.insert(before == 0 ? linked.begin() : std::ranges::find(linked, before) + 1, member);
      arrivals.push_back(member);
      if (random() % 3 != 0) continue;
      const std::int64_t leaver = linked[random() % linked.size()];
      keys[leaver] = random();  // A key that has changed must not hinder its removal.
      remove(leaver);
      std::erase(linked, leaver);
      std::erase(arrivals, leaver);
    }
    // Members are numbered in order of arrival, so this sort is a stable one by key.
    std::ranges::sort(arrivals, {}, [&](std::int64_t member) { return std::pair(keys[member], member); });
    EXPECT_EQ(linked, arrivals) << "seed " << seed;
    for (const std::int64_t member : linked) remove(member);
    EXPECT_EQ(root, nullptr);
  }
}

TEST_F(RankIndex, AppendingTakesConstantTimeAndAnyOtherPlaceLogarithmic) {
  std::size_t comparisons = 0;
  onComparison = [&] { ++comparisons; };
  for (std::size_t member = 1; member < kMembers; ++member) {
    keys[member] = member;
    insert(static_cast<std::int64_t>(member));
  }
  EXPECT_LE(comparisons, 2 * kMembers);
  comparisons = 0;
  keys[kMembers] = 777;
  EXPECT_EQ(insert(kMembers), 777);
  EXPECT_LE(comparisons, 36);  // A red-black tree is at most 2 log2 n deep.
}

TEST_F(RankIndex, TheRankingFunctionCannotChangeTheSet) {
  insert(1);
  onComparison = [&] { remove(1); };
  EXPECT_THAT(play([&] { insert(2); }), testing::HasSubstr("cannot be changed by the function that ranks"));
  EXPECT_EQ(rankedCount(root), 1);
}

}  // namespace
}  // namespace elapse::rt
