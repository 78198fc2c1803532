#pragma once

#include <optional>

#include "mesh/figures.h"
#include "mesh/numbering.h"
#include "order/auto/exponent.h"
#include "order/order.h"

// Ordering and numbering for a microcontroller, whose flash has no room for the rules of number_mesh.h.
namespace rf {

// Which of its two methods orders a mesh: Auda's levels, or else the lean form of `auto`.
struct LeanMethod {
  bool by_levels = false;
  Exponent exponent = Exponent::two;
};

// The problem's records in their new order. `counts`, if given, is set by the method of levels.
ElementFile order_leanly(Workspace& workspace, const Problem& problem, LeanMethod method,
                         std::optional<LevelCounts>* counts = nullptr);

// Numbers the nodes as they leave the front of `ordered`. `front`, if given, gets its figures.
Numbering number_leanly(Workspace& workspace, const ElementFile& ordered, Word node_count,
                        bool unused_nodes_first, FrontFigures* front = nullptr);

}  // namespace rf
