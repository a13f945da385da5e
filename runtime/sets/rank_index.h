// The index that finds a new member's place in a ranked set. An empty set has no index.
#pragma once

#include <cstdint>

#include "runtime/interface.h"

namespace elapse::rt {

// `root` and `node` are as `el_rank_insert` left them. Where there is no such member, the result is 0.
std::int64_t rankedCount(ElRankNode* root);
std::int64_t firstRanked(ElRankNode* root);
std::int64_t lastRanked(ElRankNode* root);
std::int64_t rankedAfter(ElRankNode* root, ElRankNode* node);
std::int64_t rankedBefore(ElRankNode* root, ElRankNode* node);

}  // namespace elapse::rt
