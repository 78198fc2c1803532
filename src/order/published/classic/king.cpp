// King (1970): number a starting vertex, and then always the vertex of the front that brings the fewest
// new vertices into it. Of equals, the one that has been in the front longest goes first.
//
// The paper leaves the start to the user. Here both ends of a pseudo-diameter are tried, and the smaller
// profile is kept; a start from --start-finder is the only one tried.

#include "order/graph/vertex_order.h"
#include "order/published/classic/classic.h"
#include "order/published/classic/diameter.h"
#include "order/published/classic/front_queue.h"

namespace rf {
namespace {

void king(GraphTask& task) {
  FrontQueue front(task.context, task.graph, FrontQueue::Candidates::front);
  Buffer<Word> places(task.context, task.graph.size(), "the order");
  while (task.next_component()) {
    const Diameter ends = pseudo_diameter(task);
    const std::span<Word> order = task.component();
    const auto number_from = [&](Word start) {
      front.reset(order, 1, [](Word /*vertex*/) { return Word{0}; });
      front.offer(start);
      for (Word& vertex : order) vertex = front.take();
      return profile_of(task.graph, order, places);
    };
    const std::uint64_t profile = number_from(ends.start);
    if (task.options.start_finder == StartFinder::own && number_from(ends.end) > profile)
      number_from(ends.start);
  }
}

}  // namespace

const GraphMethod kKing{Vertices::nodes, FrontQueue::kBytesPerVertex + sizeof(Word), 0, king};

}  // namespace rf
