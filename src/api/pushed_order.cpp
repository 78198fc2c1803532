#include "api/pushed_order.h"

#include <utility>

#include "mesh/mesh.h"
#include "stream/permutation.h"

namespace rf::api {

PushedOrder::PushedOrder(Workspace& workspace, Renumbered renumbered)
    : renumbered_(std::move(renumbered)),
      element_key_(renumbered_.assembly ? std::move(renumbered_.assembly->key)
                                        : inverse(workspace, renumbered_.new_of_element)),
      node_key_(inverse(workspace, renumbered_.new_of_node)) {}

PushedOrder::PushedOrder(Workspace& workspace, ElementFile ordered, Permutation node_key)
    : element_key_(indices_of(workspace, ordered)), node_key_(std::move(node_key)) {
  renumbered_.elements = std::move(ordered);
}

const ElementFile& PushedOrder::assembly(Workspace& workspace) {
  Renumbered spent = std::exchange(renumbered_, {});
  if (spent.assembly) {
    Reader indices(workspace, element_key_);
    Writer records(workspace);
    for (AssemblyReader elements(workspace, *spent.assembly); elements.next();)
      records.put(indices.pop(), elements.nodes());
    assembly_ = records.finish();
  } else if (!spent.elements.empty() && spent.new_of_element.empty()) {
    assembly_ = with_nodes_renamed(workspace, spent.elements, inverse(workspace, node_key_));
  } else if (!spent.elements.empty()) {
    spent.elements = with_nodes_renamed(workspace, spent.elements, spent.new_of_node);
    Reader records(workspace, std::move(spent.elements));
    Reader places(workspace, std::move(spent.new_of_element));
    assembly_ = sorted_by(workspace, records, places);
  }
  return assembly_;
}

}  // namespace rf::api
