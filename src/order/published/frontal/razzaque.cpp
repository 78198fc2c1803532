#include <algorithm>
#include <array>
#include <utility>

#include "order/graph/vertex_order.h"
#include "order/published/frontal/frontal.h"

namespace rf {
namespace {

constexpr std::size_t kLowDegreeStarts = 8;

void number_for_bandwidth(GraphTask& task) {
  Buffer<bool> numbered(task.context, task.graph.size(), "the renumbered nodes");
  Buffer<Word> places(task.context, task.graph.size(), "the new node numbers");
  while (task.next_component()) {
    const auto rank = [&](Word node) { return std::pair(task.graph.degree(node), node); };
    std::array<Word, 1 + kLowDegreeStarts> starts{task.starting_vertex()};
    const std::span<Word> low =
        std::span(starts).subspan(1, std::min(kLowDegreeStarts, task.component().size()));
    std::ranges::partial_sort_copy(task.component(), low, {}, rank, rank);
    Word best = 0;
    Word narrowest = kNoWord;
    for (const Word start : std::span(starts).first(1 + low.size())) {
      number_by_degree(task, start, numbered);
      if (const Word band = bandwidth_of(task.graph, task.component(), places); band < narrowest) {
        narrowest = band;
        best = start;
      }
    }
    number_by_degree(task, best, numbered);
  }
}

}  // namespace

// Razzaque's indirect strategy (Auda, section 3.2): the nodes are renumbered for a minimum bandwidth, and the
// elements in increasing order of their least nodes. The thesis leaves the rest open. Here the nodes take the
// narrowest of nine Cuthill-McKee numberings: from a pseudo-peripheral node or --start-finder's, and from
// eight of the least degree. Of two elements that tie, the one whose greatest node is lower comes first.
const GraphMethod kRazzaque{Vertices::nodes, sizeof(Word) + sizeof(bool), 0, number_for_bandwidth};

}  // namespace rf
