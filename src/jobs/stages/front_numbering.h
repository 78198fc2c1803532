#pragma once

#include <optional>

#include "mesh/figures.h"
#include "mesh/numbering.h"

namespace rf {

struct FrontNumbering {
  Numbering numbering;
  FrontFigures front;
  MatrixFigures matrix;
};

struct FrontNumberingRules {
  // If not, unused nodes go last. Either way they keep their order.
  bool unused_nodes_first = false;
  bool wants_assembly = false;
  bool wants_destinations = false;
};

// Numbers the nodes by their last use in `elements`, just as `nodes_by_use` does, and on the way renames the
// elements' nodes and measures the result. It reads the elements twice and holds only their front. Empty if
// that outgrows the memory.
std::optional<FrontNumbering> number_in_front(Workspace& workspace, const ElementFile& elements,
                                              Word node_count, FrontNumberingRules rules);

}  // namespace rf
