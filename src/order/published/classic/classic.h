#pragma once

#include "order/graph/graph_method.h"

namespace rf {

// The classic orderings of the graph of the nodes. Each is described where it is defined.
extern const GraphMethod kCuthillMcKee;
extern const GraphMethod kReverseCuthillMcKee;
extern const GraphMethod kKing;
extern const GraphMethod kGps;
extern const GraphMethod kGibbsKing;
extern const GraphMethod kSloan;

}  // namespace rf
