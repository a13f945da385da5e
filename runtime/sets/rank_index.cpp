#include "runtime/sets/rank_index.h"

#include <bit>
#include <iterator>
#include <set>

#include "runtime/memory/blocks.h"
#include "runtime/run/failure.h"

namespace elapse::rt {
namespace {

struct Index {
  struct Order {
    const Index* index;
    bool operator()(std::int64_t first, std::int64_t second) const {
      return index->precedes(index->at, first, second);
    }
  };
  // A red-black tree with parent links: taking a member out compares nothing, so its key may have changed.
  using Members = std::multiset<std::int64_t, Order, RunAllocator<std::int64_t>>;

  Members members{Order{this}};
  ElAt at = nullptr;
  ElPrecedes precedes = nullptr;  // Set only during an insertion.
};

// Generated code keeps both an index and a position in it as an opaque word.
Index* indexOf(ElRankNode* root) { return reinterpret_cast<Index*>(root); }
Index::Members::iterator positionOf(ElRankNode* node) {
  return std::bit_cast<Index::Members::iterator>(node);
}

bool neverPrecedes(ElAt /*at*/, std::int64_t /*first*/, std::int64_t /*second*/) { return false; }

void requireAtRest(ElAt at, const Index& index) {
  if (index.precedes != nullptr)
    fail(at, "a ranked set cannot be changed by the function that ranks its members");
}

}  // namespace

std::int64_t rankedCount(ElRankNode* root) {
  return root != nullptr ? std::ssize(indexOf(root)->members) : 0;
}

std::int64_t firstRanked(ElRankNode* root) {
  return rankedCount(root) > 0 ? *indexOf(root)->members.begin() : 0;
}

std::int64_t lastRanked(ElRankNode* root) {
  return rankedCount(root) > 0 ? *indexOf(root)->members.rbegin() : 0;
}

std::int64_t rankedAfter(ElRankNode* root, ElRankNode* node) {
  const auto next = std::next(positionOf(node));
  return next != indexOf(root)->members.end() ? *next : 0;
}

std::int64_t rankedBefore(ElRankNode* root, ElRankNode* node) {
  const auto position = positionOf(node);
  return position != indexOf(root)->members.begin() ? *std::prev(position) : 0;
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_rank_insert(ElAt at, ElRankNode** root, ElRankNode** node, std::int64_t member,
                            ElPrecedes precedes) {
  if (*root == nullptr) *root = reinterpret_cast<ElRankNode*>(makeInRun<Index>(at));
  ElRankNode* const opaqueIndex = *root;
  Index& index = *indexOf(opaqueIndex);
  requireAtRest(at, index);
  index.at = at;
  index.precedes = precedes != nullptr ? precedes : neverPrecedes;
  // A definition's data outlives a failure of its ranking function.
  struct Insertion {
    Index& index;
    ~Insertion() { index.precedes = nullptr; }
  } const insertion{index};
  // The hint makes appending take constant time, and puts a member after its equals.
  const auto position = index.members.insert(index.members.end(), member);
  *node = std::bit_cast<ElRankNode*>(position);
  return rankedBefore(opaqueIndex, *node);
}

void el_rank_remove(ElAt at, ElRankNode** root, ElRankNode** node) {
  if (*root == nullptr || *node == nullptr) fail(at, "the member is not in this ranked set");
  Index* index = indexOf(*root);
  requireAtRest(at, *index);
  index->members.erase(positionOf(*node));
  *node = nullptr;
  if (index->members.empty()) {
    destroyInRun(index);
    *root = nullptr;
  }
}
