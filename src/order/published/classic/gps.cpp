// Gibbs, Poole and Stockmeyer (1976): find a pseudo-diameter, combine the level structures of its ends,
// and number the result level by level, much as Cuthill and McKee do. A level starts with the neighbours
// of the level before, goes on with the neighbours of its own numbered vertices, and when those run out
// takes its unnumbered vertex of least degree.
//
// The paper decides whether to reverse the order by a rule of thumb. Here both profiles are measured.

#include "order/graph/vertex_order.h"
#include "order/published/classic/classic.h"
#include "order/published/classic/narrow_levels.h"

namespace rf {
namespace {

void number_levels(const Graph& graph, const NarrowLevels& levels, Buffer<bool>& numbered,
                   std::span<Word> order) {
  std::size_t count = 0;
  const auto number = [&](Word vertex) {
    numbered[vertex] = true;
    order[count++] = vertex;
  };
  const auto number_neighbours = [&](Word vertex, Word level) {
    const std::size_t first = count;
    for (const Word neighbour : graph.neighbours(vertex)) {
      if (!numbered[neighbour] && levels.level_of(neighbour) == level) number(neighbour);
    }
    sort_by_degree(graph, order.subspan(first, count - first));
  };
  // The first vertices whose neighbours in the next level, and in their own, are still to be numbered.
  std::size_t behind = 0;
  std::size_t within = 0;
  for (const Word vertex : levels.vertices()) {
    const Word level = levels.level_of(vertex);
    while (behind < count && levels.level_of(order[behind]) < level)
      number_neighbours(order[behind++], level);
    const auto spread = [&] {
      while (within < count) number_neighbours(order[within++], level);
    };
    spread();
    if (!numbered[vertex]) number(vertex);
    spread();
  }
}

void gps(GraphTask& task) {
  NarrowLevels levels(task);
  Buffer<bool> numbered(task.context, task.graph.size(), false, "the numbered nodes");
  Buffer<Word> places(task.context, task.graph.size(), "the order");
  while (task.next_component()) {
    levels.build();
    number_levels(task.graph, levels, numbered, task.component());
    reverse_if_better(task.graph, task.component(), places);
  }
}

}  // namespace

const GraphMethod kGps{Vertices::nodes, NarrowLevels::kBytesPerVertex + sizeof(bool) + sizeof(Word), 0, gps};

}  // namespace rf
