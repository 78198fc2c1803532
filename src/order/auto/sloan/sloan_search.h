#pragma once

#include "order/auto/refine/exchange.h"
#include "order/order.h"

namespace rf {

// The share of a whole job that is done by then.
inline constexpr double kProgressAfterSloanPasses = 0.62;

// The streaming search for a small front: Sloan passes along several reference orderings, of which each
// component keeps the best. Each further `attempt` doubles the aggregates, and so finds other routes.
// A caller that will refine the order gives `refinement`, and learns there how far that has got.
Status order_by_sloan_passes(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering, Word attempt = 0, RefinementStart* refinement = nullptr);

}  // namespace rf
