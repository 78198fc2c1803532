#pragma once

#include "order/order.h"

// `--method auto`, a multilevel Sloan ordering that streams. docs/auto.md walks through its stages:
//
//   ../supervariables/  first merges twin nodes, and gives each node a weight
//   ../aggregates/  cuts the mesh into small connected groups of elements
//   coarse/         orders the graph of the aggregates, and so makes reference orderings of the elements
//   sloan/          follows each reference ordering with Sloan passes, and keeps each component's best order
//   refine/         moves nodes within segments of that order
//   in_core/        at the best effort, searches on with the whole node graph, if it fits
//   band/           the search for a small bandwidth, which takes the place of the last two
//   tuning.h        the constants that decide quality and the shares of memory
namespace rf {

// Runs the search that order/objective.h names for the objective, on the supervariables.
Status order_auto(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering);

Status search_small_front(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                          Ordering& ordering);
Status search_narrow_band(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                          Ordering& ordering);
Status search_small_fill(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                         Ordering& ordering);

}  // namespace rf
