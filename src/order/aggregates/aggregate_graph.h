#pragma once

#include <cstdint>

#include "order/graph/streamed_graph.h"
#include "order/node_weights.h"

// The graphs of patches, and of groups of them. They are sorted. A vertex weighs as many elements as it has,
// and an edge as much as the nodes of the links that join its two ends.
namespace rf {

// A record for each patch, with pairs of a node and another patch that holds it. The links of one node form a
// ring through all its patches, so that they number no more than the patches themselves.
using PatchLinks = SpoolOf<struct LinksOfEachPatch>;

// `sizes` has the number of elements in each patch.
StreamedGraph graph_of_patches(Workspace& workspace, const PatchLinks& links, Spool sizes,
                               const NodeWeights& weights);

// What becomes of a vertex without edges, which is a whole component.
enum class Isolated : std::uint8_t { kept, left_out };

// Shrinks a graph to about half, with nothing resident for each vertex. The heavy vertices lead a group, as
// do some of the rest, chosen by a hash of `round`. The others join their closest leader.
StreamedCoarsening coarsen_graph(Workspace& workspace, const StreamedGraph& fine, Word round,
                                 Isolated isolated);

// Coarsens `graph` until its vertices with edges weigh about `weight`. `vertices` lists vertices of the
// graph, and each is replaced by the coarse vertex that it has joined.
void coarsen_to(Workspace& workspace, Word weight, StreamedGraph& graph, Parents& vertices);

}  // namespace rf
