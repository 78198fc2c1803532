#pragma once

#include <cstddef>

#include "base/ids.h"

// The constants that decide whether nodes are merged, and how finely their weights are told apart.
namespace rf::tuning {

// Merging pays for its passes if the supervariables number at most this share of the used nodes.
inline constexpr double kMostMergedShare = 0.85;
// A sample of so many nodes estimates that share to within about 0.03, so it must show clearly more before
// the nodes are left alone.
inline constexpr Word kSampledNodes = 128;
inline constexpr double kMostSampledShare = 0.93;
// The most neighbours of the sampled nodes to hold. With more, the search will cost far more than a full
// look.
inline constexpr std::size_t kMostWatchedNodes = std::size_t{1} << 15;
// A mesh whose elements have no more nodes than this is not even sampled.
inline constexpr Word kWidestPlainElement = 4;

// The searches see so many leading bits of a weight. That errs by 3% at most, and leaves a few hundred
// different weights at worst.
inline constexpr unsigned kWeightBits = 5;
// A heavier supervariable counts as this heavy, so that a Sloan pass can pack its weight into part of a word.
inline constexpr Word kHeaviestSupervariable = Word{1} << 14;

}  // namespace rf::tuning
