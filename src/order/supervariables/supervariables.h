#pragma once

#include "order/order.h"

// Nodes that lie in the same elements are twins, and can be numbered together as one weighted supervariable
// (Duff, Reid and Scott 1989). docs/auto.md describes the step.
//
//   twin_sample.h     tells cheaply that a problem has too few twins
//   twins.h           finds them all
//   merged_problem.h  makes the smaller problem, and expands its ordering
namespace rf {

// Runs the objective's search on the supervariables. A problem with few twins and no weights goes to the
// search exactly as it is.
Status search_supervariables(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering);

}  // namespace rf
