#pragma once

#include "order/dissection/minimum_degree.h"
#include "order/graph/resident_graph.h"

namespace rf::dissection {

// What `order_leaf` needs in its pool beyond the words for separating the whole graph.
inline constexpr std::size_t kLeafWords = MinimumDegree::words_for(0, 0);

// Puts some vertices in order of minimum degree. Their other neighbours are the halo, if the pool has room
// for that. `nodes` tells which are links. `local` has a kNoWord for each vertex of the graph, before and
// after.
void order_leaf(const PackedGraph& graph, Words nodes, std::span<Word> leaf, std::span<Word> local,
                WordPool pool);

}  // namespace rf::dissection
