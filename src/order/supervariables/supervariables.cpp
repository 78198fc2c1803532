#include "order/supervariables/supervariables.h"

#include <utility>

#include "order/objective.h"
#include "order/supervariables/merged_problem.h"
#include "order/supervariables/twins.h"
#include "stream/permutation.h"

namespace rf {

Status search_supervariables(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering) {
  const ObjectiveRow row = row_of(options.objective);
  Leaders leaders = find_twins(workspace, problem);
  RF_TRY(workspace.status());
  if (leaders.empty()) {
    if (problem.dof_counts == nullptr || row.reads_dof_counts)
      return row.search(workspace, problem, options, ordering);
    // Each node is a group of its own, which still numbers them as Problem::weights needs.
    leaders = identity(workspace, problem.node_count);
  }
  MergedProblem merged(workspace, problem, leaders, row.gives_tree ? Weightless::kept : Weightless::dropped);
  leaders = {};
  RF_TRY(workspace.status());
  Ordering found;
  RF_TRY(row.search(workspace, merged.problem(), options, found));
  ordering = merged.expand(std::move(found));
  return workspace.status();
}

}  // namespace rf
