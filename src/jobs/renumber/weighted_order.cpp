#include "jobs/renumber/weighted_order.h"

#include <utility>

#include "mesh/dof_expansion.h"
#include "mesh/mesh.h"
#include "order/node_key.h"
#include "order/objective.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Elements that `listed` lacks have no unknowns, and go last.
ElementFile in_listed_order(Workspace& workspace, const Problem& problem, Permutation listed) {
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
  if (row_of(options.objective).reads_weights) {
    Problem weighted = problem;
    weighted.dof_counts = &weights.dof_counts;
    return method.order(workspace, weighted, options, ordering);
  }

  DofMesh dofs = expand_dofs(workspace, problem.elements, weights.dof_counts,
                             problem.is_matrix ? DofForm::entries : DofForm::elements);
  Spool points =
      problem.points != nullptr ? points_of_dofs(workspace, *problem.points, weights.dof_counts) : Spool();
  RF_TRY(workspace.status());
  options.start.reset();
  Ordering found;
  RF_TRY(method.order(
      workspace,
      {dofs.elements, dofs.count, dofs.widest, problem.is_matrix, points.empty() ? nullptr : &points},
      options, found));
  dofs.elements = {};
  points = {};

  if (!problem.is_matrix) {
    ordering.elements = in_listed_order(
        workspace, problem, look_up(workspace, indices_of(workspace, found.elements), dofs.origins));
  } else if (found.node_key.empty()) {
    found.node_key = nodes_by_use(workspace, found.elements, dofs.count, NodeNumbering::last_use);
  }
  ordering.node_key = nodes_of_dofs(workspace, found.node_key, weights.dof_counts);
  ordering.level_counts = found.level_counts;
  return workspace.status();
}

}  // namespace rf
