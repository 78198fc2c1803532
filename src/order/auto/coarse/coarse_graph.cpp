#include "order/auto/coarse/coarse_graph.h"

#include <numeric>
#include <utility>

#include "order/auto/tuning.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the coarse graph";

// Pairs each vertex with the free neighbour that makes the most compact part. A light vertex with no free
// neighbour joins a pair, so that even a star shrinks. Returns the number of parts.
Word match_vertices(Context& context, const CoarseGraph& graph, Random& random, Buffer<Word>& parent) {
  Buffer<Word> visits(context, graph.size(), kPurpose);
  if (!context.ok()) return 0;
  for (Word at = 0; at < graph.size(); ++at) {
    visits[at] = at;
    std::swap(visits[at], visits[random.below(at + 1)]);
  }
  const double mean_weight =
      std::accumulate(graph.vertex_weights.begin(), graph.vertex_weights.end(), 0.0) / graph.size();
  Word parts = 0;
  for (const Word vertex : visits) {
    if (parent[vertex] != kNoWord) continue;
    const bool light = graph.vertex_weights[vertex] <= tuning::kLightVertex * mean_weight;
    Word partner = kNoWord;
    double closest = 0;
    for (const WeightedArc& arc : graph.neighbours(vertex)) {
      const double pair_weight =
          static_cast<double>(graph.vertex_weights[vertex]) + graph.vertex_weights[arc.to];
      const bool suits = parent[arc.to] == kNoWord && pair_weight < tuning::kHeaviestPair * mean_weight;
      if (!suits && !light && graph.degree(vertex) > 1) continue;
      const double closeness = arc.weight / pair_weight * (suits ? 1 : tuning::kIrregularMatchDiscount);
      if (closeness <= closest) continue;
      closest = closeness;
      partner = arc.to;
    }
    if (partner == kNoWord) partner = vertex;
    if (parent[partner] == kNoWord) parent[partner] = parts++;
    parent[vertex] = parent[partner];
  }
  return parts;
}

}  // namespace

Coarsening::Coarsening(Context& context, const CoarseGraph& fine, Random& random)
    : parent(context, fine.size(), kNoWord, kPurpose) {
  const Word parts = match_vertices(context, fine, random, parent);
  Buffer<Word> lists(context, Families::words_for(fine.size(), parts), kPurpose);
  if (!context.ok()) return;
  const Families families(parent, parts, Families::Order::descending, WordPool(lists));
  graph = CoarseGraph(context, parts, fine.contracted_arc_count(families));
  if (!context.ok()) return;
  const bool has_room = graph.contract(fine, families);
  RF_ASSERT(has_room);
}

}  // namespace rf
