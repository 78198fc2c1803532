#pragma once

#include <optional>

#include "mesh/marked_writer.h"
#include "order/auto/coarse/streamed_smoothing.h"
#include "order/order.h"

namespace rf {

// A mesh cut into small groups of neighbouring nodes. They serve the coarse search as aggregates do. Finding
// them takes a word of memory for each node, but only a few readings of the elements and no sort.
struct NodeClusters {
  Parents cluster_of_node;
  // A cluster weighs about as many elements as it has, and an edge as much as the nodes along its border.
  StreamedGraph graph;
};

// Empty if the mesh is better served by aggregates: if its nodes do not fit in memory, if it is a lattice,
// whose levels are built from the patches, or if a hub or many small components make the clusters uneven.
std::optional<NodeClusters> find_node_clusters(Workspace& workspace, const Problem& problem);

// The elements in the order of the earliest position among their nodes' clusters.
MarkedElements elements_along(Workspace& workspace, const Problem& problem, const Parents& cluster_of_node,
                              const VertexPositions& positions);

}  // namespace rf
