// Sloan (1986): number the start of a pseudo-diameter, and then always the vertex, in the front or next to
// it, of the highest priority: its distance from the far end, less a weight times the number of vertices
// it brings into the front. Of equals, the one that has waited longest goes first.
//
// Sloan's weight is 2. As Reid and Scott (1999) advise, 16 is tried too, and the smaller profile is kept.

#include "order/graph/vertex_order.h"
#include "order/published/classic/classic.h"
#include "order/published/classic/diameter.h"
#include "order/published/classic/front_queue.h"

namespace rf {
namespace {

constexpr Word kSloansWeight = 2;
constexpr Word kHeavyWeight = 16;

void sloan(GraphTask& task) {
  FrontQueue front(task.context, task.graph, FrontQueue::Candidates::front_and_neighbours);
  Buffer<Word> places(task.context, task.graph.size(), "the order");
  while (task.next_component()) {
    const Diameter ends = pseudo_diameter(task);
    Levels& from_end = task.levels;
    from_end.build(ends.end);
    const std::span<Word> order = task.component();
    const auto number_with = [&](Word weight) {
      front.reset(order, weight, [&](Word vertex) { return from_end.depth() - from_end.level_of(vertex); });
      front.offer(ends.start);
      for (Word& vertex : order) vertex = front.take();
      return profile_of(task.graph, order, places);
    };
    const std::uint64_t profile = number_with(kSloansWeight);
    if (number_with(kHeavyWeight) >= profile) number_with(kSloansWeight);
  }
}

}  // namespace

const GraphMethod kSloan{Vertices::nodes, FrontQueue::kBytesPerVertex + sizeof(Word), 0, sloan};

}  // namespace rf
