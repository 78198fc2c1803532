#pragma once

#include "order/graph/graph_method.h"

namespace rf {

// Element orders for frontal solvers that hold the whole mesh. Each is described where it is defined.
Status order_akin_fulford(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                          Ordering& ordering);
extern const GraphMethod kAkinPardue;
Status order_akin_pardue_indirect(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                                  Ordering& ordering);
extern const GraphMethod kRazzaque;
Status order_liu(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                 Ordering& ordering);

}  // namespace rf
