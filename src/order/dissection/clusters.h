#pragma once

#include "order/dissection/division.h"

namespace rf::dissection {

// Coarsens a graph in a few passes, with nothing resident for each vertex. A vertex whose hash is the least
// among its neighbours starts a cluster, and the others join one within two steps. So clusters are round, and
// about as large as a vertex with its neighbours.
StreamedCoarsening find_clusters(Workspace& workspace, const StreamedGraph& graph);

}  // namespace rf::dissection
