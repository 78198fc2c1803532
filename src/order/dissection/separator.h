#pragma once

#include <array>
#include <cstdint>

#include "order/dissection/tuning.h"
#include "order/graph/resident_graph.h"

namespace rf::dissection {

// A vertex lies on side 0, on side 1, or in the separator between them.
inline constexpr Word kBetween = 2;
using SideWeights = std::array<std::uint64_t, 3>;

// How a separator's weight is set against the balance of its sides.
struct Balance {
  // Of the two sides' weight, what side 0 should have.
  double share = 0.5;
  double imbalance_weight = kImbalanceWeight;
  double most_imbalance = kMostImbalance;

  // From -1 if side 1 has all the weight, to 1 if side 0 has.
  [[nodiscard]] double imbalance(const SideWeights& weights) const;
  // Less is better.
  [[nodiscard]] double cost(const SideWeights& weights) const;
};

struct Separator {
  // One for each vertex.
  std::span<Word> sides;
  // If the graph is a band of a larger one, these include the vertices outside it.
  SideWeights weights{};
  // Empty, or for each vertex a bit for each side on which it has a neighbour outside the graph. It must not
  // go to the other.
  Words pins = {};
  // From `find_separator`: the graph is unlike a mesh, so that its coarse levels mislead. See edge_cut.h.
  bool is_irregular = false;

  [[nodiscard]] bool is_pinned_to(Word vertex, Word side) const {
    return !pins.empty() && (pins[vertex] >> side & 1) != 0;
  }
  void move(const PackedGraph& graph, Word vertex, Word side) {
    weights[sides[vertex]] -= graph.vertex_weights[vertex];
    weights[side] += graph.vertex_weights[vertex];
    sides[vertex] = side;
  }
};

// What each of the next two functions takes from its pool.
constexpr std::size_t refining_words(std::size_t vertices) { return 6 * vertices + 8; }

// Passes of Fiduccia and Mattheyses, each of which moves vertices of the separator to one side.
void refine_by_moves(const PackedGraph& graph, const Balance& balance, Separator& separator, WordPool pool);

// Replaces the separator by one with the fewest vertices in a band around it, if that costs less. Returns
// whether it did.
bool refine_by_cut(const PackedGraph& graph, const Balance& balance, Separator& separator, WordPool pool);

// Refines by moves and by cuts in turn, for as long as the search allows and the cuts gain.
void refine_separator(const PackedGraph& graph, const Balance& balance, Search search, Separator& separator,
                      WordPool pool);

// The least that `find_separator` needs in its pool, and enough for all its levels as a rule.
constexpr std::uint64_t separating_words(std::uint64_t vertices, std::uint64_t arcs) {
  return 14 * vertices + arcs * 3 / 2 + 512;
}

// The same with room for the graph and its sides.
inline std::uint64_t words_to_separate(const StreamedGraph& graph) {
  return PackedGraph::words_for(graph) + graph.size() + separating_words(graph.size(), graph.arc_count());
}

// A link has many neighbours too, but is as heavy as they are.
constexpr bool is_hub(Word degree, Word weight, Word vertex_count, std::uint64_t arc_count) {
  return degree >= kLeastHubDegree && degree > 4 * std::uint64_t{weight} &&
         degree > kHubOverMeanDegree * arc_count / vertex_count;
}

// A multilevel search, which fills `sides`. The edges of an irregular graph are left with their
// `weigh_edges`.
Separator find_separator(PackedGraph& graph, const Balance& balance, Search search, std::span<Word> sides,
                         WordPool pool);

// The same search for a light cut of the edges, as edge_cut.h has it.
Separator find_edge_cut(const PackedGraph& graph, const Balance& balance, Search search,
                        std::span<Word> sides, WordPool pool);

}  // namespace rf::dissection
