#pragma once

#include "order/graph/graph_method.h"

// From chapter 7 of Kaveh's Structural Mechanics: Graph and Matrix Methods.

namespace rf {

// 7.6: contour by contour, each outwards from a transversal. The order is not reversed.
extern const GraphMethod kKavehTransversal;

// 7.7: by connectivity coordinates.
extern const GraphMethod kKavehCoordinates;

// 7.10.3, algorithm A: elements by distance number, and then as their nearest nodes are numbered.
Status order_kaveh_element_a(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering);

// 7.10.3, algorithm B: elements by distance number, and then as their associate graph is numbered.
Status order_kaveh_element_b(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering);

// 7.9: Tinney's minimum degree, for little fill rather than a narrow band or front.
extern const GraphMethod kMinDegree;

}  // namespace rf
