#pragma once

#include <algorithm>

#include "order/graph/resident_graph.h"

namespace rf {

// Sets the component's `weights` to Gould's accessibility index (Kaveh 7.6.1): the dominant eigenvector of
// the adjacency matrix plus the identity, with 1 as its greatest entry. It leases a double for each vertex
// of the graph. False after a failure.
bool find_accessibility(Context& context, const Graph& graph, Words component, Buffer<double>& weights);

// The first of `vertices` with the least weight.
inline Word lightest(Words vertices, const Buffer<double>& weights) {
  return std::ranges::min(vertices, {}, [&](Word vertex) { return weights[vertex]; });
}

}  // namespace rf
