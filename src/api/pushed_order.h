#pragma once

#include <utility>

#include "mesh/numbering.h"

namespace rf::api {

// The outcome of renumbering the caller's elements. Failures go to the workspace.
class PushedOrder {
 public:
  PushedOrder() = default;
  // `elements` are the caller's, in any order.
  PushedOrder(Workspace& workspace, Numbering&& numbering, ElementFile&& elements);

  [[nodiscard]] Word node_count() const { return low_word(node_key_.words()); }
  [[nodiscard]] Word element_count() const { return low_word(element_key().words()); }
  // The old indices in the new order.
  [[nodiscard]] const Permutation& element_key() const { return numbering_.element_key; }
  [[nodiscard]] const Permutation& node_key() const { return node_key_; }
  [[nodiscard]] const InversePermutation& new_of_node() const { return numbering_.new_of_node; }
  // Records in assembly order, each with its old index and its nodes' new ones. They cost a pass over the
  // whole mesh, so they are made only when first asked for.
  const ElementFile& assembly(Workspace& workspace);
  // `records` may include couplings, whose indices follow the elements'.
  void replace_assembly(ElementFile&& records) {
    elements_ = std::move(records);
    is_assembled_ = true;
  }

 private:
  Numbering numbering_;
  Permutation node_key_;
  ElementFile elements_;
  bool is_assembled_ = false;
};

}  // namespace rf::api
