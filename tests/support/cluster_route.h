#pragma once

#include "order/auto/clusters/node_clusters.h"
#include "order/auto/coarse/aggregate_references.h"
#include "order/auto/sloan/refining_pass.h"

namespace rf::test {

// The steps that `auto` takes only on a large mesh, for a small one. Empty if one of them declines.
inline ElementFile order_through_clusters(Workspace& workspace, const Problem& problem) {
  const std::optional<NodeClusters> clusters = find_node_clusters(workspace, problem);
  if (!clusters) return {};
  CoarseOrderings orderings;
  order_coarse_graph(workspace, clusters->graph, {Exponent::two, 2}, orderings);
  Candidate route = scored_candidate(
      workspace, elements_along(workspace, problem, clusters->cluster_of_node, orderings[0]), problem);
  std::optional<Candidate> refined = refining_sloan_pass(workspace, problem, route, Exponent::two);
  return refined ? std::move(refined->elements) : ElementFile();
}

}  // namespace rf::test
