#pragma once

#include "order/dissection/tuning.h"
#include "order/graph/resident_graph.h"

namespace rf::dissection {

// What `order_leaf` takes from its pool.
inline constexpr std::size_t kLeafWords =
    kLargestLeaf * (kLargestLeafWithHalo / 32 + 4) + kLargestLeafWithHalo + 8;

// Puts up to kLargestLeaf vertices in order, each time taking the one that makes about the least fill. Their
// other neighbours are the halo, which counts in the degrees and is eliminated later. `local` has a kNoWord
// for each vertex of the graph, before and after.
void order_leaf(const PackedGraph& graph, std::span<Word> leaf, std::span<Word> local, WordPool pool);

}  // namespace rf::dissection
