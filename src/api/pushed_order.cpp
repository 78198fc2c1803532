#include "api/pushed_order.h"

#include <utility>

#include "stream/permutation.h"

namespace rf::api {

PushedOrder::PushedOrder(Workspace& workspace, Numbering&& numbering, ElementFile&& elements)
    : numbering_(std::move(numbering)),
      node_key_(inverse(workspace, numbering_.new_of_node)),
      elements_(std::move(elements)) {}

const ElementFile& PushedOrder::assembly(Workspace& workspace) {
  if (!std::exchange(is_assembled_, true))
    elements_ = in_new_order(workspace, std::move(elements_), numbering_);
  return elements_;
}

}  // namespace rf::api
