#pragma once

#include "order/order.h"

namespace rf {

// For each node the least of its twins, itself included, or the node count if no element uses it.
using Leaders = SpoolOf<struct LeastTwinOfEachNode>;

// Twins are nodes that lie in the same elements, or rows with the same columns, diagonal included. They are
// told by a hash of 64 bits. The result is empty if there are too few for merging to pay.
Leaders find_twins(Workspace& workspace, const Problem& problem);

// Each entry of a matrix once, in the lower triangle, with new indices. Entries at nodes from `node_count` on
// are dropped. One on the diagonal stays only if its row has no other, so that the node remains in use.
ElementFile distinct_entries(Workspace& workspace, const ElementFile& entries, Word node_count);

}  // namespace rf
