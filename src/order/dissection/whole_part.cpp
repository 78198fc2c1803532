#include "order/dissection/whole_part.h"

#include <algorithm>

#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf::dissection {
namespace {

// Those that load the part.
constexpr std::size_t kStreams = 5;

// The search has the order beside it.
std::uint64_t words_for(const Part& part) {
  return MinimumDegree::words_for(part.graph.size(), part.graph.arc_count()) + part.graph.size();
}

Permutation nodes_of(Workspace& workspace, const Part& part, const Spool& vertices) {
  Reader nodes(workspace, look_up(workspace, vertices, part.nodes));
  Writer key(workspace);
  while (!nodes.done()) {
    if (const Word node = nodes.pop(); node != kLink) key.push(node);
  }
  return key.finish();
}

Spool vertices_by_minimum_degree(Workspace& workspace, const Part& part, PivotRule rule) {
  const std::uint64_t words = std::min<std::uint64_t>(words_for(part) + part.graph.arc_count(),
                                                      workspace.spare(kStreams) / sizeof(Word));
  Buffer<Word> memory(workspace, std::max(words, words_for(part)), "minimum degree");
  if (!workspace.ok()) return {};
  WordPool pool(memory.first(memory.size()));
  const std::span<Word> order = pool.take(part.graph.size());
  MinimumDegree search(pool, part.graph.size(), 0);
  Reader weights(workspace, part.graph.vertex_weights);
  Reader nodes(workspace, part.nodes);
  ArcReader arcs(workspace, part.graph);
  for (Reader degrees(workspace, part.graph.degrees); !degrees.done();) {
    for (Word left = degrees.pop(); left != 0; --left) search.add_neighbour(arcs.pop().to);
    const Word weight = weights.pop();
    search.finish_vertex(nodes.pop() == kLink ? 0 : weight);
  }
  if (!workspace.ok()) return {};
  search.run(rule, order);
  Writer vertices(workspace);
  for (const Word vertex : order) vertices.push(vertex);
  return vertices.finish();
}

Spool vertices_by_degree(Workspace& workspace, const StreamedGraph& graph) {
  Reader degrees(workspace, graph.degrees);
  Writer vertices(workspace);
  Sorter sorter(workspace, workspace.spare());
  for (Word vertex = 0; !degrees.done(); ++vertex) sorter.put(degrees.pop(), vertex);
  sorter.sort();
  for (Record record; sorter.next(record);) vertices.push(record[1]);
  return vertices.finish();
}

}  // namespace

bool fits_minimum_degree(const Workspace& workspace, const Part& part) {
  return words_for(part) <= std::min<std::uint64_t>(workspace.spare(kStreams) / sizeof(Word), kNoWord);
}

Permutation order_by_minimum_degree(Workspace& workspace, const Part& part, PivotRule rule) {
  return nodes_of(workspace, part, vertices_by_minimum_degree(workspace, part, rule));
}

Permutation order_inseparable(Workspace& workspace, const Part& part, std::uint64_t& wanted_bytes) {
  if (fits_minimum_degree(workspace, part))
    return order_by_minimum_degree(workspace, part, PivotRule::least_fill);
  const std::uint64_t size = part.graph.size();
  if (part.graph.arc_count() < size * size / 2)
    wanted_bytes = std::max(wanted_bytes, words_for(part) * sizeof(Word));
  return nodes_of(workspace, part, vertices_by_degree(workspace, part.graph));
}

}  // namespace rf::dissection
