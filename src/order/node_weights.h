#pragma once

#include <cstddef>
#include <span>

#include "base/ids.h"

namespace rf {

// The weight of any node, without a table over the nodes. They are numbered from the heaviest to the
// lightest, so a short list of runs tells each one's weight from its index. No weight is 0.
class NodeWeights {
 public:
  struct Run {
    Word first_node;
    Word weight;
  };

  // Every node weighs 1.
  NodeWeights() = default;
  // The first run starts at node 0. The runs must outlive this.
  explicit NodeWeights(std::span<const Run> runs) : runs_(runs) {}

  [[nodiscard]] bool uniform() const { return runs_.empty(); }

  [[nodiscard]] Word of(Word node) const {
    if (uniform()) return 1;
    // Unlike std::upper_bound, this bisection has no branch that depends on the node.
    const Run* run = runs_.data();
    for (std::size_t count = runs_.size(); count > 1; count -= count / 2)
      run += run[count / 2].first_node <= node ? count / 2 : 0;
    return run->weight;
  }

 private:
  std::span<const Run> runs_;
};

}  // namespace rf
