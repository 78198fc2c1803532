#pragma once

#include "order/order.h"

// Nested dissection of the graph of the nodes, under the cap. docs/fill.md walks through it.
//
//   division.h            the graph of the nodes in scratch, and its division by a separator
//   streamed_separator.h  a separator of such a graph, by way of clusters.h and a band
//   part_task.h           the whole dissection of a part that fits in memory, down to leaf_order.h
//   separator.h           a separator in memory: multilevel.cpp on matching.h, moves.cpp and minimum_cut.cpp
namespace rf {

// Orders the nodes in the postorder of a tree of separators, and the elements by their earliest node. Nodes
// that no element uses are left out.
Status order_nested_dissection(Workspace& workspace, const Problem& problem, Effort effort,
                               Ordering& ordering);

// Cuts the graph of the nodes into `part_count` parts of about equal size, by the same separators. Gives a
// word for each node: its part, or with kMark a part beside its separator, or kNoWord if no element uses it.
Spool parts_of_nodes(Workspace& workspace, const Problem& problem, Word part_count);

}  // namespace rf
