#pragma once

#include <optional>

#include "base/hash.h"
#include "order/graph/resident_graph.h"

namespace rf::dissection {

// A graph about half the size, in which vertices have joined the neighbour across their heaviest edge.
struct Matching {
  Words parents;
  PackedGraph graph;
};

// Takes the result from the pool. No pair outweighs `heaviest`. There is no result if the graph hardly
// shrinks, or if the pool would be left with less than `kept_words`, which must be at least the graph's size.
std::optional<Matching> match_heavy_edges(const PackedGraph& fine, Word heaviest, Random& random,
                                          WordPool& pool, std::size_t kept_words);

}  // namespace rf::dissection
