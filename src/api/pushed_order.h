#pragma once

#include "mesh/numbering.h"

namespace rf::api {

// The outcome of renumbering the caller's elements. Failures go to the workspace.
class PushedOrder {
 public:
  PushedOrder() = default;
  PushedOrder(Workspace& workspace, Numbering&& numbering);

  [[nodiscard]] const Numbering& numbering() const { return numbering_; }
  [[nodiscard]] Word node_count() const { return low_word(node_key_.words()); }
  [[nodiscard]] Word element_count() const { return low_word(element_key().words()); }
  // The old indices in the new order.
  [[nodiscard]] const Permutation& element_key() const { return numbering_.element_key; }
  [[nodiscard]] const Permutation& node_key() const { return node_key_; }

 private:
  Numbering numbering_;
  Permutation node_key_;
};

}  // namespace rf::api
