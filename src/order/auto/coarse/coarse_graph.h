#pragma once

#include "base/hash.h"
#include "order/graph/resident_graph.h"

namespace rf {

// A graph about half the size, in which vertices have joined a close neighbour.
struct Coarsening {
  Coarsening(Context& context, const CoarseGraph& fine, Random& random);

  Buffer<Word> parent;
  CoarseGraph graph;
};

}  // namespace rf
