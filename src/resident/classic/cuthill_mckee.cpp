// Cuthill and McKee (1969): number a starting vertex, and then, for each numbered vertex in turn, its
// unnumbered neighbours by ascending degree. George (1971) reverses the result, which keeps the bandwidth
// and never enlarges the profile.
//
// The paper tries several starts of low degree. Here there is one, the start of a pseudo-diameter, and
// each component is reversed in its own place.

#include <algorithm>

#include "resident/classic/classic.h"
#include "resident/classic/common.h"

namespace rf {
namespace {

template <bool kReversed>
void cuthill_mckee(GraphTask& task) {
  Buffer<bool> numbered(task.context, task.graph.size(), false, "the numbered nodes");
  while (task.next_component()) {
    const Word start = pseudo_diameter(task).start;
    const std::span<Word> order = task.component();
    std::size_t count = 0;
    numbered[order[count++] = start] = true;
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t first = count;
      for (const Word neighbour : task.graph.neighbours(order[at])) {
        if (!numbered[neighbour]) numbered[order[count++] = neighbour] = true;
      }
      sort_by_degree(task.graph, order.subspan(first, count - first));
    }
    if (kReversed) std::ranges::reverse(order);
  }
}

}  // namespace

Status order_cuthill_mckee(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                           Ordering& ordering) {
  return order_on_graph(workspace, problem, options, {Vertices::nodes, sizeof(bool), 0, cuthill_mckee<false>},
                        ordering);
}

Status order_reverse_cuthill_mckee(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                                   Ordering& ordering) {
  return order_on_graph(workspace, problem, options, {Vertices::nodes, sizeof(bool), 0, cuthill_mckee<true>},
                        ordering);
}

}  // namespace rf
