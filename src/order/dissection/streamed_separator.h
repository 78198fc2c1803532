#pragma once

#include "order/dissection/division.h"
#include "order/dissection/separator.h"

namespace rf::dissection {

// A separator of a graph of any size. The graph is clustered until it fits in memory and separated there. On
// the way back, each level is refined on a band around the separator. Both sides are smaller than the graph.
Sides find_streamed_separator(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                              Search search);

}  // namespace rf::dissection
