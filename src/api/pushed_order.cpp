#include "api/pushed_order.h"

#include <utility>

#include "stream/permutation.h"

namespace rf::api {

PushedOrder::PushedOrder(Workspace& workspace, Numbering&& numbering)
    : numbering_(std::move(numbering)), node_key_(inverse(workspace, numbering_.new_of_node)) {}

}  // namespace rf::api
