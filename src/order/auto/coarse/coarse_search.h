#pragma once

#include "order/auto/coarse/coarse_graph.h"
#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

struct CoarseSettings {
  Exponent exponent = Exponent::two;
  // Starts tried besides the one from end to end, on a component large enough to deserve them all.
  Word random_starts = 0;
  // How many orders are wanted.
  Word results = 1;
};

// The arena memory that `search_coarse_orders` needs, beside the graph's own.
std::uint64_t coarse_search_bytes(std::uint64_t vertices, std::uint64_t arcs, Word results);

// Finds good and different coarse orderings of a connected graph of two or more vertices. This is what
// decides which limb of a shape goes first, and where the front waits meanwhile.
//
// The graph is coarsened to a few hundred vertices, where many starts are cheap: one from end to end, and
// regions grown on still coarser graphs. The best are carried back, smoothed and locally refined at each
// level. Order r, the cheapest first, is written to `orders` from r times the graph's size on.
void search_coarse_orders(Context& context, const CoarseGraph& graph, const CoarseSettings& settings,
                          std::span<Word> orders);

}  // namespace rf
