#include "order/dissection/streamed_edge_cut.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"
#include "order/dissection/clusters.h"
#include "order/dissection/edge_cut.h"
#include "order/graph/graph_builder.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

constexpr GraphForm kWeightedForm{.has_vertex_weights = true, .has_edge_weights = true};

// The same graph with each edge's `weight_of_edge`, and without those that weigh nothing.
StreamedGraph with_edge_weights(Workspace& workspace, const StreamedGraph& graph) {
  Writer cost_bits(workspace);
  std::uint64_t total = 0;
  for (Reader degrees(workspace, graph.degrees), weights(workspace, graph.vertex_weights); !degrees.done();) {
    const Word weight = weights.pop();
    total += weight;
    cost_bits.push(std::bit_cast<Word>(cost_per_edge(weight, degrees.pop())));
  }
  const Spool costs = cost_bits.finish();
  const float mean_cost = static_cast<float>(total) / static_cast<float>(graph.arc_count() + 1);

  GraphWriter weighted(workspace, kWeightedForm);
  Reader degrees(workspace, graph.degrees);
  Reader weights(workspace, graph.vertex_weights);
  Reader own_costs(workspace, costs);
  FarValues far_costs(workspace, graph, costs);
  while (!degrees.done()) {
    const auto cost = std::bit_cast<float>(own_costs.pop());
    for (Word left = degrees.pop(); left != 0; --left) {
      const auto [arc, far_cost] = far_costs.pop();
      const Word weight = weight_of_edge(cost, std::bit_cast<float>(far_cost), mean_cost);
      if (weight != 0) weighted.add_arc({arc.to, weight});
    }
    weighted.finish_vertex(weights.pop());
  }
  return weighted.finish();
}

// For each vertex, the few arcs that a cluster may grow along: its heaviest, with ties going by a hash.
StreamedGraph heavy_arcs_of(Workspace& workspace, const StreamedGraph& graph) {
  GraphWriter heavy(workspace);
  ArcReader arcs(workspace, graph);
  Word vertex = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done(); ++vertex) {
    // Each is a rank, with the weight above the hash, and a far end. They are in falling order.
    std::array<std::pair<std::uint64_t, Word>, kHeavyArcs> best{};
    for (Word left = degrees.pop(); left != 0; --left) {
      const Arc arc = arcs.pop();
      std::pair ranked{join_words(arc.weight, mix32(arc.to + vertex)), arc.to};
      for (auto& held : best) {
        if (ranked > held) std::swap(ranked, held);
      }
    }
    for (const auto& [rank, end] : best) {
      if (high_word(rank) > high_word(best[0].first) / 2) heavy.add_arc({end});
    }
    heavy.finish_vertex();
  }
  return heavy.finish();
}

// The edge weights of a PackedGraph have few bits, so those of a coarse graph are scaled down.
Spool cut_in_memory(Workspace& workspace, const StreamedGraph& streamed, const Balance& balance,
                    Search search, std::uint64_t words, CountedEdges counted) {
  std::uint64_t total = 0;
  for (ArcReader arcs(workspace, streamed); !arcs.done();) total += arcs.pop().weight;
  const std::uint64_t least = counted == CountedEdges::heavy ? total / (streamed.arc_count() + 1) : 0;
  const std::uint64_t divisor = total / (std::uint64_t{streamed.size()} * kMostWeightAtVertex) + 1;

  Buffer<Word> memory(workspace, words, "a separator");
  if (!workspace.ok()) return {};
  WordPool pool(memory.first(memory.size()));
  PackedGraph graph(pool, streamed.size());
  graph.load(workspace, streamed);
  if (!workspace.ok()) return {};
  {
    // The small weights of far links must add up rightly, so each edge is rounded by a hash of its ends.
    ArcReader arcs(workspace, streamed);
    graph.set_edge_weights([&](Word from, Word to) {
      const Word weight = arcs.pop().weight;
      return weight < least ? 0 : low_word((weight + mix32(from + to) % divisor) / divisor);
    });
  }
  if (!workspace.ok()) return {};
  (void)pool.take(graph.words());
  const std::span<Word> sides = pool.take(graph.size());
  (void)find_edge_cut(graph, balance, search, sides, pool);
  Writer written(workspace);
  for (const Word side : sides) written.push(side);
  return written.finish();
}

// Moves to side `to` each vertex whose edges pull it there, as far as the balance allows. All move one way,
// so each move lightens the cut whatever the others do. This frees vertices that had joined a far cluster.
Spool pull_to_side(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                   const Spool& sides, Word to) {
  SideWeights totals{};
  for (Reader side_of(workspace, sides), weights(workspace, graph.vertex_weights); !side_of.done();) {
    const Word side = side_of.pop();
    totals[side] += weights.pop();
  }
  Writer moved(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader weights(workspace, graph.vertex_weights);
  Reader own_sides(workspace, sides);
  FarValues far_sides(workspace, graph, sides);
  while (!degrees.done()) {
    std::array<std::uint64_t, 2> pulls{};
    for (Word left = degrees.pop(); left != 0; --left) {
      const auto [arc, far_side] = far_sides.pop();
      pulls[far_side] += arc.weight;
    }
    const Word side = own_sides.pop();
    const Word weight = weights.pop();
    const bool moves = side != to && pulls[to] > pulls[side] && !is_overfull(balance, totals, to);
    totals[side] -= moves ? weight : 0;
    totals[to] += moves ? weight : 0;
    moved.push(moves ? to : side);
  }
  return moved.finish();
}

// Each level of clusters is one level of the recursion.
Spool cut_edges(Workspace& workspace, const StreamedGraph& graph, const Balance& balance, Search search,
                std::uint64_t room, CountedEdges counted) {
  if (graph.size() == 0 || !workspace.ok()) return {};
  // The coarser levels of such a graph have nearly as many arcs as it has.
  const std::uint64_t words = words_to_separate(graph) + 3 * graph.arc_count();
  if (words <= room && graph.size() <= PackedArc::kMostVertices)
    return cut_in_memory(workspace, graph, balance, search, std::min(room, 2 * words), counted);
  const Clusters clusters = find_clusters(workspace, heavy_arcs_of(workspace, graph));
  if (clusters.count > kLeastShrinkage * graph.size()) return {};
  Spool sides =
      cut_edges(workspace, contract(workspace, graph, clusters.parents, clusters.count, kWeightedForm),
                balance, search, room, counted);
  if (sides.empty()) return {};
  sides = look_up(workspace, clusters.parents, sides);
  for (Word sweep = 0; sweep < kSweepsOfCut; ++sweep)
    sides = pull_to_side(workspace, graph, balance, sides, sweep % 2);
  return sides;
}

Spool claims_to_cover(Workspace& workspace, const StreamedGraph& graph, const Spool& sides) {
  Writer claims(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader weights(workspace, graph.vertex_weights);
  Reader own_sides(workspace, sides);
  FarValues far_sides(workspace, graph, sides);
  while (!degrees.done()) {
    const Word side = own_sides.pop();
    Word cut_edges = 0;
    for (Word left = degrees.pop(); left != 0; --left) cut_edges += far_sides.pop().value != side ? 1U : 0U;
    claims.push(claim_to_cover(cut_edges, weights.pop(), side));
  }
  return claims.finish();
}

}  // namespace

Sides cover_streamed_edge_cut(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                              Search search, std::uint64_t room, CountedEdges counted) {
  const Spool cut = cut_edges(workspace, with_edge_weights(workspace, graph), balance, search, room, counted);
  if (cut.empty()) return {};
  const Spool claims = claims_to_cover(workspace, graph, cut);
  Writer sides(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader own_claims(workspace, claims);
  FarValues far_claims(workspace, graph, claims);
  while (!degrees.done()) {
    const Word claim = own_claims.pop();
    bool covers = false;
    for (Word left = degrees.pop(); left != 0; --left) covers |= outclaims(claim, far_claims.pop().value);
    sides.push(covers ? kBetween : claim % 2);
  }
  return sides.finish();
}

}  // namespace rf::dissection
