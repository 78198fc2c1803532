// Gibbs (1976): number the level structure of Gibbs, Poole and Stockmeyer level by level, and within a
// level by King's rule: next is the vertex of the front that brings the fewest new vertices into it. If
// the front holds none of the level, its unnumbered vertex of least degree is taken.
//
// New vertices count whichever level they lie in. The order is reversed if that lessens the profile.

#include "order/graph/vertex_order.h"
#include "order/published/classic/classic.h"
#include "order/published/classic/front_queue.h"
#include "order/published/classic/narrow_levels.h"

namespace rf {
namespace {

void gibbs_king(GraphTask& task) {
  NarrowLevels levels(task);
  FrontQueue front(task.context, task.graph, FrontQueue::Candidates::front);
  Buffer<Word> places(task.context, task.graph.size(), "the order");
  while (task.next_component()) {
    levels.build();
    const std::span<Word> order = task.component();
    // A level outweighs any growth.
    front.reset(order, 1, [&](Word vertex) { return std::uint64_t{levels.level_of(vertex)} << 32U; });
    std::size_t count = 0;
    const auto number_front_in = [&](Word level) {
      while (!front.empty() && levels.level_of(front.cheapest()) == level) order[count++] = front.take();
    };
    for (const Word vertex : levels.vertices()) {
      number_front_in(levels.level_of(vertex));
      front.offer(vertex);
      number_front_in(levels.level_of(vertex));
    }
    reverse_if_better(task.graph, order, places);
  }
}

}  // namespace

const GraphMethod kGibbsKing{Vertices::nodes,
                             NarrowLevels::kBytesPerVertex + FrontQueue::kBytesPerVertex + sizeof(Word), 0,
                             gibbs_king};

}  // namespace rf
