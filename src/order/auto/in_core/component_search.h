#pragma once

#include <cstdint>

#include "order/auto/refine/elimination.h"

namespace rf {

inline constexpr Word kComponentSearchWordsPerNode = 12;

// The best order found in about `work` operations, by many starts, front relaxation and annealing. The graph
// is one whole component, and the order of its numbers is the one to beat. The result lies in the pool.
Words search_component(Context& context, const Elimination& graph, Exponent exponent, WordPool pool,
                       std::uint64_t work);

}  // namespace rf
