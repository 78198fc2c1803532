#include <algorithm>

#include "mesh/element.h"
#include "mesh/mesh.h"
#include "order/graph/graph_builder.h"
#include "order/graph/start_finders.h"
#include "order/published/kaveh/contours.h"
#include "order/published/kaveh/methods.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

// Of the choices that section 7.10 leaves open, these are those of its example: an element's distance number
// is the mean distance of its nodes, rounded down (definition e), and its nearest node represents it. The
// nodal numbering algorithm is that of 7.6.

namespace rf {
namespace {

// A record of a distance number, the number of the representative node, and an element record.
struct RankedElement {
  explicit RankedElement(Record record) : distance(record[0]), element(record.subspan(2)) {}

  Word distance;
  Record element;
};
using RankedElements = SpoolOf<RankedElement>;

// Sorted by the two numbers. Distances run on from one component to the next, which keeps them apart.
RankedElements by_distance_number(Workspace& workspace, const Problem& problem, const OrderOptions& options) {
  Ordering nodal;
  if (!order_by<kKavehTransversal>(workspace, problem, options, nodal).ok()) return {};
  // These take less than the graph did.
  Buffer<Word> numbers(workspace, problem.node_count, "the numbers of the nodes");
  Buffer<Word> distances(workspace, problem.node_count, kNoWord, "the distances of the nodes");
  if (!workspace.ok()) return {};
  Word count = 0;
  for (Reader key(workspace, nodal.node_key); !key.done();) numbers[key.pop()] = count++;

  // The elements come in the order of their nearest nodes, so they retrace the shortest route tree.
  Reader reader(workspace, nodal.elements);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  Word unused_distance = 0;
  for (Record element; reader.next(element);) {
    const Words nodes = element_nodes(element);
    if (nodes.empty()) {
      sorter.put(kNoWord, kNoWord, element);
      continue;
    }
    const Word nearest = std::ranges::min(nodes, {}, [&](Word node) { return numbers[node]; });
    if (distances[nearest] == kNoWord) distances[nearest] = unused_distance;
    std::uint64_t sum = 0;
    for (const Word node : nodes) {
      if (distances[node] == kNoWord) distances[node] = distances[nearest] + 1;
      unused_distance = std::max(unused_distance, distances[node] + 1);
      sum += distances[node];
    }
    sorter.put(low_word(sum / nodes.size()), numbers[nearest], element);
  }
  return sorter.to_spool();
}

// Algorithm B holds two graphs in turn. So that a refusal names an arena that serves both, this bounds
// each by the pairs within its cliques.
Status require_both_graphs(Workspace& workspace, const Problem& problem, const OrderOptions& options) {
  const std::uint64_t node_pairs = count_node_pairs(workspace, problem.elements);
  const std::uint64_t element_pairs = count_neighbour_pairs(workspace, elements_at_nodes(workspace, problem));
  // Beside the method's own arrays, a vertex has its place in the graph and in the task.
  const std::uint64_t per_vertex = Contours::kBytesPerVertex + Levels::kBytesPerVertex + 3 * sizeof(Word) +
                                   start_finder_bytes_per_vertex(options.start_finder);
  const auto bytes = [&](std::uint64_t vertices, std::uint64_t pairs) {
    return vertices * per_vertex + std::min(pairs, vertices * vertices) * sizeof(Word);
  };
  return require_memory(workspace, std::max(bytes(problem.node_count, node_pairs),
                                            bytes(problem.element_count(), element_pairs)));
}

void number_from_lowest(GraphTask& task) {
  Contours contours(task);
  while (task.next_component()) {
    contours.decompose_from(task.component()[0]);
    contours.number();
  }
}

// Step 3 of B: the places in `ranked`, in the order of the associate graph. The first of each component
// contains the starting node. Elements are associated by a common node, as a mesh in general has no members.
Permutation associate_order(Workspace& workspace, const Problem& problem, const RankedElements& ranked) {
  ElementFile elements;
  {
    Writer writer(workspace);
    Reader reader(workspace, ranked);
    Word place = 0;
    for (Record record; reader.next(record);)
      writer.put(place++, element_nodes(RankedElement(record).element));
    elements = writer.finish();
  }
  Ordering ordering;
  (void)order_on_graph(workspace, {elements, problem.node_count, problem.widest}, {},
                       {Vertices::elements, Contours::kBytesPerVertex, 0, number_from_lowest}, ordering);
  return indices_of(workspace, ordering.elements);
}

}  // namespace

Status order_kaveh_element_a(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering) {
  Reader ranked(workspace, by_distance_number(workspace, problem, options));
  Writer elements(workspace);
  for (Record record; ranked.next(record);) elements.put(RankedElement(record).element);
  ordering.elements = elements.finish();
  return workspace.status();
}

Status order_kaveh_element_b(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering) {
  RF_TRY(require_both_graphs(workspace, problem, options));
  const RankedElements ranked = by_distance_number(workspace, problem, options);
  RF_TRY(workspace.status());
  Reader numbers(workspace, inverse(workspace, associate_order(workspace, problem, ranked)));
  Reader reader(workspace, ranked);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (Record record; reader.next(record);) {
    const auto [distance, element] = RankedElement(record);
    sorter.put(distance, numbers.pop(), element);
  }
  ordering.elements = sorter.to_spool(2);
  return workspace.status();
}

}  // namespace rf
