#pragma once

#include <span>

#include "mesh/marked_writer.h"
#include "order/aggregates/aggregates.h"
#include "order/order.h"

namespace rf {

// The elements of each component in levels that grow from its far side, which is the whole last level of a
// first sweep. On a grid of quadrilaterals or bricks that is one side, and the levels are its rows or layers.
// On one of triangles or tetrahedra it is the corner or the edge from which the narrowest levels grow.
//
// `starts` holds element indices of one component, and is overwritten. The first sweep of that component
// starts from the first of them, or from a later one if that lies equally far from two sides. Other
// components start from their lowest elements.
MarkedElements levels_from_far_side(Workspace& workspace, const Problem& problem, Aggregates&& aggregates,
                                    std::span<Word> starts = {});

}  // namespace rf
