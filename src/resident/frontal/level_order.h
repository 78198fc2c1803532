#pragma once

#include <algorithm>
#include <utility>

#include "resident/classic/common.h"
#include "resident/graph_method.h"

namespace rf {

// The vertex that --start-finder names, or else one of the least degree: the highest, as in Auda's examples.
inline Word least_connected_start(GraphTask& task) {
  if (task.options.start_finder != StartFinder::own) return task.starting_vertex();
  return std::ranges::min(task.component(), {},
                          [&](Word vertex) { return std::pair(task.graph.degree(vertex), ~vertex); });
}

// Fills `order`, which holds a component, level by level from `start`: after each vertex in sequence come its
// neighbours that are not yet `numbered`. `arrange` is given each such group, ascending, to permute.
template <class Arrange>
void number_by_levels(const Graph& graph, Word start, std::span<Word> order, Buffer<bool>& numbered,
                      Arrange arrange) {
  for (const Word vertex : order) numbered[vertex] = false;
  numbered[order[0] = start] = true;
  arrange(order.first(1));
  for (std::size_t at = 0, end = 1; end < order.size(); ++at) {
    const std::size_t first = end;
    for (const Word other : graph.neighbours(order[at])) {
      if (!numbered[other]) numbered[order[end++] = other] = true;
    }
    arrange(order.subspan(first, end - first));
  }
}

// Cuthill and McKee's numbering of the task's component.
inline void number_by_degree(GraphTask& task, Word start, Buffer<bool>& numbered) {
  number_by_levels(task.graph, start, task.component(), numbered,
                   [&](std::span<Word> group) { sort_by_degree(task.graph, group); });
}

}  // namespace rf
