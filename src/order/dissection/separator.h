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

// A multilevel search. Fills `sides`.
Separator find_separator(const PackedGraph& graph, const Balance& balance, Search search,
                         std::span<Word> sides, WordPool pool);

}  // namespace rf::dissection
