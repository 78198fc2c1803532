#pragma once

#include "order/dissection/division.h"
#include "order/dissection/separator.h"

namespace rf::dissection {

// Which edges of the coarsest graph count. To cut fewer far springs it pays to break a mesh into many pieces.
// But a constraint on many far nodes is in the separator whatever is cut, and then that only does harm.
enum class CountedEdges : std::uint8_t { all, heavy };

// As edge_cut.h, for a graph of any size: the graph is clustered along its heavy edges until it fits in
// `room` words, and cut there. The result covers that cut, and is still to be refined. It is empty if the
// graph will not shrink.
Sides cover_streamed_edge_cut(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                              Search search, std::uint64_t room, CountedEdges counted);

}  // namespace rf::dissection
