#pragma once

#include <bit>

#include "order/dissection/separator.h"

// The way to a separator for a graph with hubs or far links. Once such a graph is coarse, nearly every vertex
// has a neighbour on the other side, so a separator there says nothing of the true one. The weight of a cut
// still does. So the search is for a cut of edges, and only on the finest graph are those covered by
// vertices.
//
// In such a cut, every vertex is on side 0 or 1, and the weight of kBetween is that of the edges between
// them.
namespace rf::dissection {

// What a vertex costs a separator for each edge that it covers.
inline float cost_per_edge(Word weight, Word degree) {
  return static_cast<float>(weight) / static_cast<float>(std::max(degree, Word{1}));
}

// An edge weighs what it costs its cheaper end to cover it. So those of a hub weigh nothing.
inline Word weight_of_edge(float one_cost, float other_cost, float mean_cost) {
  const float weight = kMeanEdgeWeight * std::min(one_cost, other_cost) / mean_cost;
  return static_cast<Word>(std::min(weight + 0.5F, 4 * kMeanEdgeWeight));
}

// Of the two ends of a cut edge, the one with the greater claim goes into the separator. The lowest bit is
// the side, so two such claims never tie.
inline Word claim_to_cover(Word cut_edges, Word weight, Word side) {
  return (std::bit_cast<Word>(static_cast<float>(cut_edges) / static_cast<float>(weight)) & ~Word{1}) | side;
}

// Whether the two claims are from different sides, and the first is the greater.
inline bool outclaims(Word one, Word other) { return (one ^ other) % 2 != 0 && one > other; }

// A cut can be so heavy that it would pay for any imbalance, so the limit for it is a hard one.
inline bool is_overfull(const Balance& balance, const SideWeights& weights, Word side) {
  const double imbalance = balance.imbalance(weights);
  return (side == 0 ? imbalance : -imbalance) > std::min(balance.most_imbalance, kMostImbalanceOfCut);
}

// Gives each edge its `weight_of_edge`.
void weigh_edges(PackedGraph& graph);

// Passes of Fiduccia and Mattheyses, each of which moves vertices from one side to the other. The vertices of
// kBetween, if there are any, first go to side 1. It takes `refining_words` from the pool.
void refine_edge_cut(const PackedGraph& graph, const Balance& balance, Separator& cut, WordPool pool);

// Turns the cut into a separator.
void cover_edge_cut(const PackedGraph& graph, Separator& cut, WordPool pool);

}  // namespace rf::dissection
