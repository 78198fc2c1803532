#pragma once

#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// What the step that made an order has already done towards its refinement.
struct RefinementStart {
  // Empty, or as Lifetimes takes them.
  Spool last_uses = {};
  Word passes_done = 0;
};

// Improves a good assembly order by moving nodes within segments of it, one segment in memory at a time.
// The result is never worse. Each pass streams the elements once, and cuts them at other places than the pass
// before. At least one of the `passes` must be left to do.
ElementFile refine_by_exchanges(Workspace& workspace, const ElementFile& elements, Word node_count,
                                Exponent exponent, Word passes, const NodeWeights& weights = {},
                                RefinementStart start = {});

}  // namespace rf
