#pragma once

#include "order/order.h"

namespace rf {

// Shuffles the elements and, independently, all the nodes. The result depends on OrderOptions::seed and
// the counts alone.
Status order_randomly(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                      Ordering& ordering);

}  // namespace rf
