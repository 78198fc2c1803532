#pragma once

#include "order/dissection/division.h"

namespace rf::dissection {

struct Clusters {
  Parents parents;
  Word count = 0;
};

// Groups the vertices in a few passes, with nothing resident for each. A vertex whose hash is the least among
// its neighbours starts a cluster, and the others join one within two steps. So clusters are round, and about
// as large as a vertex with its neighbours. An arc need not have its reverse.
Clusters find_clusters(Workspace& workspace, const StreamedGraph& graph);

}  // namespace rf::dissection
