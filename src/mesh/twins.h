#pragma once

#include <cstdint>

#include "stream/spool.h"

namespace rf {

// A node with a share of w stands for w consecutive twins, so that code which knows nothing of weights can
// order and measure them. `shares` holds one word for each node, and they add up to at most kMaxCount.

enum class TwinForm : std::uint8_t {
  elements,  // Each element joins the twins of its nodes. Those left with none are dropped.
  blocks,    // The same, and then the twins of each node are joined, even if no element uses it.
  entries,   // The same couplings in elements of two, from elements of two: a matrix stays a matrix.
};

struct Twins {
  // Element records with the indices 0, 1, 2...
  Spool elements;
  Word count = 0;
  Word widest = 0;
  // For TwinForm::elements, the index that each element had.
  Spool origins;
};

Twins expand_twins(Workspace& workspace, const Spool& elements, const Spool& shares, TwinForm form);

// The nodes in the order in which `twin_key` first lists a twin of each.
Spool nodes_of_twins(Workspace& workspace, const Spool& twin_key, const Spool& shares);

// For each twin, the three words of its node in `points`.
Spool points_of_twins(Workspace& workspace, const Spool& points, const Spool& shares);

}  // namespace rf
