#include "order/dissection/leaf_order.h"

#include "order/dissection/division.h"

namespace rf::dissection {

void order_leaf(const PackedGraph& graph, Words nodes, std::span<Word> leaf, std::span<Word> local,
                WordPool pool) {
  const Word size = low_word(leaf.size());
  const std::span<Word> order = pool.take(size);
  for (Word at = 0; at < size; ++at) local[leaf[at]] = at;
  Word halo_count = 0;
  std::uint64_t arc_count = 0;
  for (const Word vertex : leaf) {
    for (const Word end : graph.neighbours(vertex)) {
      if (local[end] == kNoWord) {
        local[end] = size + halo_count;
        pool.rest()[halo_count++] = end;
      }
      arc_count += local[end] < size ? 1U : 2U;
    }
  }
  const auto forget = [&](Words vertices) {
    for (const Word vertex : vertices) local[vertex] = kNoWord;
  };
  if (MinimumDegree::words_for(size + halo_count, arc_count) + halo_count > pool.rest().size())
    forget(pool.rest().first(std::exchange(halo_count, 0)));
  const Words halo = pool.take(halo_count);

  MinimumDegree search(pool, size, halo_count);
  for (const Word vertex : leaf) {
    for (const Word end : graph.neighbours(vertex)) {
      if (local[end] != kNoWord) search.add_neighbour(local[end]);
    }
    search.finish_vertex(nodes[vertex] == kLink ? 0 : graph.vertex_weights[vertex]);
  }
  for (const Word vertex : halo) search.finish_vertex(graph.vertex_weights[vertex]);
  forget(leaf);
  forget(halo);
  search.run(PivotRule::least_fill, order);
  for (Word& vertex : order) vertex = leaf[vertex];
  std::ranges::copy(order, leaf.begin());
}

}  // namespace rf::dissection
