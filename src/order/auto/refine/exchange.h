#pragma once

#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// Improves a good assembly order by moving nodes within segments of it, one segment in memory at a time.
// The result is never worse. Each pass streams the
// elements once, and cuts them at other places than the pass before. There is at least one pass.
ElementFile refine_by_exchanges(Workspace& workspace, const ElementFile& elements, Word node_count,
                                Exponent exponent, Word passes, const NodeWeights& weights = {});

}  // namespace rf
