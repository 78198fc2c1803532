#pragma once

#include <cstdint>

#include "base/buffer.h"
#include "order/order.h"
#include "order/supervariables/twins.h"

namespace rf {

// What becomes of a group of nodes that has no unknowns. A tree of separators must hold them all.
enum class Weightless : std::uint8_t { dropped, kept };

// A problem that has a weighted node for each group of another problem's nodes. It joins two groups wherever
// the other joins any of their nodes, so its orders and separators are valid however the groups were chosen.
class MergedProblem {
 public:
  // `leaders` names each node's group. `original` must outlive this.
  MergedProblem(Workspace& workspace, const Problem& original, const Leaders& leaders, Weightless weightless);

  // Valid until `expand` is called.
  [[nodiscard]] Problem problem() const;
  // Turns an ordering of the groups into one of the original. A matrix gets only a node key.
  Ordering expand(Ordering merged);

 private:
  // Whether every node is kept as a group of its own.
  [[nodiscard]] bool is_renaming() const { return kept_count_ == original_.node_count; }
  Permutation number_groups(const Leaders& leaders, Weightless weightless);
  void list_weight_runs();
  void merge_elements(ElementFile renamed);
  ElementFile expand_elements(ElementFile merged);
  void expand_nodes(const Ordering& merged, Ordering& expanded);

  Workspace& workspace_;
  const Problem& original_;
  // Groups are numbered from the heaviest to the lightest. Those that are dropped come after the kept ones.
  Spool group_of_node_;
  Word group_count_ = 0;
  Word kept_count_ = 0;
  // Empty if the kept groups all weigh the same.
  Spool dof_counts_;
  Buffer<NodeWeights::Run> weight_runs_;
  Spool points_;
  ElementFile elements_;
  Word widest_ = 0;
  // For a mesh that is more than renamed, the original index of each element. Those that are left without
  // nodes are dropped.
  Permutation origins_;
};

}  // namespace rf
