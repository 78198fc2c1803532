#pragma once

#include <cstdint>

#include "order/graph/streamed_graph.h"

namespace rf {

// A coarse ordering: for each vertex, about how many elements come before it.
using VertexPositions = SpoolOf<struct PositionOfEachVertex>;

// Draws the position of each vertex towards those of its neighbours, none of which counts as farther off than
// `gap_limit`. Each round sets that afresh from the gaps that it finds. A position stays between the least
// and the greatest of its component.
VertexPositions smoothed_positions(Workspace& workspace, const StreamedGraph& graph,
                                   VertexPositions positions, Word rounds, std::int64_t& gap_limit);

}  // namespace rf
