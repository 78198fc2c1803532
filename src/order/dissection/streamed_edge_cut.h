#pragma once

#include "order/dissection/division.h"
#include "order/dissection/separator.h"

namespace rf::dissection {

// As edge_cut.h, for a graph of any size: the graph is clustered along its heavy edges until it fits in
// `room` words, and cut there. The result covers that cut, and is still to be refined. It is empty if the
// graph will not shrink.
Sides cover_streamed_edge_cut(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                              Search search, std::uint64_t room);

}  // namespace rf::dissection
