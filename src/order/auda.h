#pragma once

#include "order/order.h"

namespace rf {

// Auda's method (1981, section 4.1): an element level structure of the greatest depth for each component.
//
// The first iteration roots each component at its lowest element. Each later one starts from the first
// element of the last level, until the depth stops growing; the last structure is the order.
Status order_auda(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering);

// The elements in a level structure whose first level is the whole last level of another. On
// a grid that is a whole side, and the levels are its rows. `blocks` are as `find_blocks` gives them.
Spool levels_from_far_side(Workspace& workspace, const Problem& problem, Spool blocks);

}  // namespace rf
