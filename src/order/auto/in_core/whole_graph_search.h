#pragma once

#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// Improves `ordering` by many starts and annealing on the whole node graph, and sets its node key and its
// elements. It is never made worse, and is left as it is
// if the graph does not fit the spare memory. `thoroughness` scales the work, in percent.
Status search_whole_graph(Workspace& workspace, const Problem& problem, Exponent exponent, Ordering& ordering,
                          Word thoroughness = 100);

}  // namespace rf
