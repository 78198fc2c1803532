#include "mesh/numbering.h"

#include <utility>

#include "stream/permutation.h"

namespace rf {
namespace {

bool follows_key(Workspace& workspace, const ElementFile& elements, const Permutation& key) {
  Reader reader(workspace, elements);
  Reader indices(workspace, key);
  for (Record element; reader.next(element);) {
    if (element_index(element) != indices.pop()) return false;
  }
  return true;
}

}  // namespace

Numbering unchanged_numbering(Workspace& workspace, const Mesh& mesh) {
  return {identity(workspace, mesh.node_count()), identity(workspace, mesh.element_count()), true, true};
}

ElementFile in_new_order(Workspace& workspace, ElementFile elements, const Numbering& numbering) {
  if (!numbering.nodes_stay) elements = with_nodes_renamed(workspace, elements, numbering.new_of_node);
  if (follows_key(workspace, elements, numbering.element_key)) return elements;
  Reader places(workspace, look_up(workspace, indices_of(workspace, elements),
                                   inverse(workspace, numbering.element_key)));
  Reader records(workspace, std::move(elements));
  return sorted_by(workspace, records, places);
}

}  // namespace rf
