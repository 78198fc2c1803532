// Cuthill and McKee (1969): number a starting vertex, and then, for each numbered vertex in turn, its
// unnumbered neighbours by ascending degree. George (1971) reverses the result, which keeps the bandwidth
// and never enlarges the profile.
//
// The paper tries several starts of low degree. Here there is one, the start of a pseudo-diameter, and
// each component is reversed in its own place.

#include <algorithm>

#include "order/graph/vertex_order.h"
#include "order/published/classic/classic.h"
#include "order/published/classic/diameter.h"

namespace rf {
namespace {

template <bool kReversed>
void cuthill_mckee(GraphTask& task) {
  Buffer<bool> numbered(task.context, task.graph.size(), "the numbered nodes");
  while (task.next_component()) {
    number_by_degree(task, pseudo_diameter(task).start, numbered);
    if (kReversed) std::ranges::reverse(task.component());
  }
}

}  // namespace

const GraphMethod kCuthillMcKee{Vertices::nodes, sizeof(bool), 0, cuthill_mckee<false>};

const GraphMethod kReverseCuthillMcKee{Vertices::nodes, sizeof(bool), 0, cuthill_mckee<true>};

}  // namespace rf
