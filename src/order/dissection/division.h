#pragma once

#include <array>

#include "order/graph/streamed_graph.h"
#include "order/order.h"

namespace rf::dissection {

// The form of every streamed graph in a dissection. No vertex weighs 0.
inline constexpr GraphForm kGraphForm{.has_vertex_weights = true};

// A part of the graph of the nodes.
struct Part {
  StreamedGraph graph;
  // The node of each vertex.
  Spool nodes;
};

// A word for each vertex: 0 or 1, or kBetween.
using Sides = SpoolOf<struct SideOfEachVertex>;

struct Division {
  std::array<Part, 2> sides;
  // The nodes between the sides.
  Spool separator;
};

// Writes each side as a part of its own, with its vertices in their old order.
Division divide_part(Workspace& workspace, Part part, const Sides& sides);

// Builds the graph in which nodes that share an element are adjacent, as side 0. Nodes that no element uses
// are left out. Those with too many neighbours to be worth a place in the graph are the separator.
Division divide_off_dense_nodes(Workspace& workspace, const Problem& problem);

}  // namespace rf::dissection
