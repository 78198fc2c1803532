#include "order/published/frontal/incidence.h"

#include <algorithm>

#include "mesh/element.h"
#include "order/graph/graph_builder.h"

namespace rf {
namespace {

constexpr std::uint64_t kFixedBytes = 16 << 10;

enum class Rows : std::uint8_t { elements, nodes };

StreamedGraph list_uses(Workspace& workspace, const Problem& problem, Rows rows) {
  const bool by_node = rows == Rows::nodes;
  Reader reader(workspace, problem.elements);
  GraphBuilder uses(workspace, {.is_sorted = true});
  for (Record element; reader.next(element);) {
    const Word index = element_index(element);
    for (const Word node : element_nodes(element))
      uses.add_arc(by_node ? node : index, {by_node ? index : node});
  }
  return uses.finish(by_node ? problem.node_count : problem.element_count());
}

}  // namespace

Incidence::Lists::Lists(Workspace& workspace, const Problem& problem)
    : nodes(list_uses(workspace, problem, Rows::elements)),
      elements(list_uses(workspace, problem, Rows::nodes)) {
  for (Reader lengths(workspace, elements.degrees); !lengths.done();) {
    const std::uint64_t meeting = lengths.pop();
    pairs += meeting * meeting - meeting;
  }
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
