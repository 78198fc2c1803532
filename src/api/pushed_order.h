#pragma once

#include "jobs/renumber/renumber.h"

namespace rf::api {

// The outcome of renumbering the caller's elements. Failures go to the workspace.
class PushedOrder {
 public:
  PushedOrder() = default;
  PushedOrder(Workspace& workspace, Renumbered renumbered);
  // From the element records in their new order, and a key of all the nodes.
  PushedOrder(Workspace& workspace, ElementFile ordered, Permutation node_key);

  [[nodiscard]] Word node_count() const { return low_word(node_key_.words()); }
  // The old indices in the new order.
  [[nodiscard]] const Permutation& element_key() const { return element_key_; }
  [[nodiscard]] const Permutation& node_key() const { return node_key_; }
  // Records in assembly order, each with its old index and its nodes' new ones. They cost a copy of the whole
  // mesh, so they are made only when first asked for.
  const ElementFile& assembly(Workspace& workspace);

 private:
  // Empty once `assembly_` is made. Elements without a `new_of_element` are in their new order.
  Renumbered renumbered_;
  Permutation element_key_;
  Permutation node_key_;
  ElementFile assembly_;
};

}  // namespace rf::api
