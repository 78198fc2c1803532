#pragma once

#include "order/order.h"

// Auda's method, with the names of his thesis (1981, section 4.1). docs/auda.md walks through it.
//
//   iteration.h        the passes that build a level structure
//   file_e.h           E, the elements that wait, and G, to which a pass writes those that go on waiting
//   active_set.h       A and B, the last level and the next
//   level_structure.h  F, the result
//   mask.h             what spares a pass most of E: destination_masking.h, level_masking.h or block_mask.h
namespace rf {

// An element level structure of the greatest depth for each component.
//
// The first iteration roots each component at its lowest element. Each later one starts from the first
// element of the last level, until the depth stops growing; the last structure is the order.
Status order_auda(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering);

// The same with Masking::block whatever the options say, so that firmware need not link the other masks.
Status order_auda_by_blocks(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                            Ordering& ordering);

}  // namespace rf
