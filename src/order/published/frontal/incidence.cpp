#include "order/published/frontal/incidence.h"

#include <algorithm>

#include "mesh/element.h"
#include "order/graph/graph_builder.h"

namespace rf {
namespace {

constexpr std::uint64_t kFixedBytes = 16 << 10;

StreamedGraph nodes_of_elements(Workspace& workspace, const Problem& problem) {
  Reader reader(workspace, problem.elements);
  GraphBuilder builder(workspace, {.is_sorted = true});
  for (Record element; reader.next(element);) {
    for (const Word node : element_nodes(element)) builder.add_arc(element_index(element), {node});
  }
  return builder.finish(problem.element_count());
}

}  // namespace

Incidence::Lists::Lists(Workspace& workspace, const Problem& problem)
    : nodes(nodes_of_elements(workspace, problem)),
      elements(elements_at_nodes(workspace, problem)),
      pairs(count_neighbour_pairs(workspace, elements)) {
  if (pairs > kMostAdjacentPairs) {
    (void)workspace.fail(Code::bad_input, "the elements meet in ", pairs,
                         " pairs, and the limit for this method is ", kMostAdjacentPairs,
                         "; use one that streams");
  }
}

std::uint64_t Incidence::Lists::bytes() const {
  return Graph::bytes_for(nodes) + Graph::bytes_for(elements) +
         std::uint64_t{nodes.size()} * (sizeof(Word) + sizeof(bool)) + kFixedBytes;
}

std::uint64_t Incidence::Lists::bytes_with_task(StartFinder finder) const {
  const std::uint64_t count = nodes.size();
  return bytes() + (count + pairs) * sizeof(Word) + GraphTask::bytes(count, finder);
}

Incidence::Incidence(Workspace& workspace, const Lists& lists)
    : nodes_(workspace, lists.nodes),
      elements_(workspace, lists.elements),
      found_(workspace, nodes_.size(), "an element's neighbours"),
      seen_(workspace, nodes_.size(), false, "an element's neighbours") {}

Words Incidence::neighbours_of(Word element) {
  std::size_t count = 0;
  for (const Word node : nodes_of(element)) {
    for (const Word other : elements_at(node)) {
      if (other == element || seen_[other]) continue;
      seen_[other] = true;
      found_[count++] = other;
    }
  }
  const std::span<Word> found = found_.first(count);
  for (const Word other : found) seen_[other] = false;
  std::ranges::sort(found);
  return found;
}

}  // namespace rf
