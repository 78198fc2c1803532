#pragma once

#include "order/order.h"

// The search for the least fill, under the cap. docs/fill.md walks through it.
//
//   division.h            the graph of the nodes in scratch, and its division by a separator
//   peeling.h             minimum degree by streaming, for vertices with few neighbours
//   nested_dissection.h   the tree of separators, with whole_part.h where there is none
//   streamed_separator.h  a separator in scratch, by way of clusters.h or streamed_edge_cut.h, and a band
//   part_task.h           the whole dissection of a part that fits in memory, down to leaf_order.h
//   separator.h           a separator in memory: multilevel.cpp on matching.h, moves.cpp, minimum_cut.cpp and
//   edge_cut.h minimum_degree.h      minimum degree in memory, for a leaf or for the whole graph
namespace rf {

// Orders the nodes by nested dissection, or by minimum degree where that gives less fill, and the elements by
// their earliest node. Nodes that no element uses are left out.
Status order_for_least_fill(Workspace& workspace, const Problem& problem, Effort effort, Ordering& ordering);

}  // namespace rf
