#include "pipeline/weighted_order.h"

#include <utility>

#include "mesh/mesh.h"
#include "mesh/twins.h"
#include "order/node_key.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Elements that `listed` lacks have no unknowns, and go last.
Spool in_listed_order(Workspace& workspace, const Problem& problem, Spool listed) {
  Reader places(workspace, inverse(workspace, complete_key(workspace, std::move(listed),
                                                           problem.element_count(), {}, false)));
  Reader reader(workspace, problem.elements);
  Sorter sorter(workspace, workspace.spare());
  for (Record element; reader.next(element);) sorter.put(places.pop(), element);
  return sorter.to_spool(1);
}

}  // namespace

Status order_weighted(Workspace& workspace, const Method& method, const Problem& problem,
                      const Weights& weights, OrderOptions options, Ordering& ordering) {
  if (weights.uniform() || !method.minimizes) return method.order(workspace, problem, options, ordering);

  Twins twins = expand_twins(workspace, problem.elements, weights.shares,
                             problem.is_matrix ? TwinForm::entries : TwinForm::elements);
  Spool points =
      problem.points != nullptr ? points_of_twins(workspace, *problem.points, weights.shares) : Spool();
  RF_TRY(workspace.status());
  options.start.reset();
  Ordering found;
  RF_TRY(method.order(
      workspace,
      {twins.elements, twins.count, twins.widest, problem.is_matrix, points.empty() ? nullptr : &points},
      options, found));
  twins.elements = {};
  points = {};

  if (!problem.is_matrix) {
    ordering.elements = in_listed_order(
        workspace, problem, look_up(workspace, indices_of(workspace, found.elements), twins.origins));
  } else if (found.node_key.empty()) {
    found.node_key = nodes_by_use(workspace, found.elements, twins.count, NodeNumbering::last_use);
  }
  ordering.node_key = nodes_of_twins(workspace, found.node_key, weights.shares);
  ordering.level_counts = found.level_counts;
  return workspace.status();
}

}  // namespace rf
