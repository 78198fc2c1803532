#pragma once

#include <span>

#include "order/order.h"

namespace rf {

struct PartSize {
  Word elements = 0;
  // The nodes that no other part uses.
  Word interior = 0;
};

struct Border {
  // The nodes that several parts use, and those that none does.
  Word interface = 0;
  Word unused = 0;
};

// Divides the problem into `parts.size()` substructures. The ordering has the elements part by part; its node
// key has the unused nodes, each interior in turn, and the interface.
//
// The problem's records from `element_count` on are couplings, which join nodes but add nothing to a part's
// size. There must be an element for each part. A mesh that does not fit in memory is divided by separators.
Status substructure(Workspace& workspace, const Problem& problem, Word element_count,
                    std::span<PartSize> parts, Border& border, Ordering& ordering);

}  // namespace rf
