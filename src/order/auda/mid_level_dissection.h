#pragma once

#include "order/order.h"

namespace rf {

// Auda's nested dissection of the elements (1981, section 4.1.III). In a component's level structure of the
// greatest depth, the elements of the mid-level that are connected to the next level are numbered last, and
// the same is done to each component that remains. One of depth 1 or less, so of up to two levels, is
// numbered directly.
//
// Of two mid-levels the later is taken. Each round dissects all the remaining components at once, and
// `options.start` holds for the first.
Status order_auda_dissection(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering);

}  // namespace rf
