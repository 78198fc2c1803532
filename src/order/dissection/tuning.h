#pragma once

#include <cstddef>

#include "base/ids.h"
#include "order/order.h"

// The constants of nested dissection. Unless a comment derives its value, that was found by trial.
namespace rf::dissection {

// What an --effort buys.
struct Search {
  // How often a graph of at least kLeastRetried vertices is coarsened afresh from a fraction of its size.
  Word tries;
  // The most rounds of minimum cuts for one separator.
  Word cuts;
};

constexpr Search search_for(Effort effort) {
  return effort == Effort::fast ? Search{1, 0} : effort == Effort::best ? Search{12, 6} : Search{4, 2};
}

// The graph of the nodes.

// An element's clique costs the square of its size. The nodes of a wider one fill in completely in any order,
// so they go last without one.
inline constexpr std::size_t kWidestClique = 256;
// So does a node with this many times the root of the number of nodes as neighbours.
inline constexpr double kDenseDegreeOverRoot = 10;

// Streamed separators.

// A level of clusters must shrink the graph to this share, and a separator must shrink the larger side to it.
inline constexpr double kLeastShrinkage = 0.95;
// So many vertices without edges make one cluster.
inline constexpr Word kIsolatedInCluster = 8;

// The parts that are finished in memory.

// Parts are cut until there are about so many, for threads to share, unless they are this small.
inline constexpr Word kFewestParts = 6;
inline constexpr Word kSmallPart = 4'096;
// Each task has at least the first size. Beyond two tasks, each has the second.
inline constexpr std::size_t kLeastTaskBytes = std::size_t{64} << 10;
inline constexpr std::size_t kAmpleTaskBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMostTasks = 8;
// No sound tree comes near this depth.
inline constexpr Word kMostDepth = 250;
// A leaf is ordered by minimum degree. It and its halo together have at most the second size.
inline constexpr Word kLargestLeaf = 128;
inline constexpr Word kLargestLeafWithHalo = 512;

// Separators in memory.

// An imbalance runs from 0 for equal sides to 1. A separator may be lighter by the weight times its square,
// up to the limit.
inline constexpr double kImbalanceWeight = 1;
inline constexpr double kMostImbalance = 0.6;
// For substructures, whose imbalances add up over the levels.
inline constexpr double kMostImbalanceOfParts = 0.015;
// Coarsening ends at this size, and no coarse vertex outweighs so many of the mean there.
inline constexpr Word kCoarsestSize = 40;
inline constexpr double kHeaviestCoarseVertex = 1.5;
// Regions grown on the coarsest graph.
inline constexpr Word kGrowthAttempts = 3;
inline constexpr Word kLeastRetried = 1'000;
inline constexpr Word kRetriedFraction = 12;
// A pass of moves gives up after so many without a gain for each vertex of the separator, within these
// bounds.
inline constexpr Word kPatiencePerVertex = 2;
inline constexpr Word kLeastPatience = 8;
inline constexpr Word kMostPatience = 300;
inline constexpr Word kMostPasses = 10;
// A minimum cut is sought within so many layers to either side, on a graph of at least this size.
inline constexpr Word kCutLayers = 5;
inline constexpr Word kLeastCut = 500;

}  // namespace rf::dissection
