#pragma once

#include "order/auto/coarse/coarse_graph.h"
#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// An order of a connected coarse graph. The cut beside a vertex stands for the front while its elements are
// assembled, so the cost is the sum of each vertex's weight times a power of that cut.
//
// A vertex's place is its rank in the order. Its position is any number that sorts alike, and as a rule about
// how many elements come before it. Check the context's status after constructing.
class Arrangement {
 public:
  Arrangement(Context& context, const CoarseGraph& graph, Exponent exponent);

  // Orders the vertices by their positions.
  void sort_by(std::span<float> positions);
  // Grows a region from `seed`, adding the neighbour that widens the cut least, give or take some noise.
  void grow_from(Word seed, double noise, Random& random);
  // Moves one vertex after another to its best place, until little is gained or `most_rounds` are done.
  void refine_locally(Word most_rounds);

  // In proportion to the front that it stands for.
  [[nodiscard]] double cost() const;
  [[nodiscard]] Words order() const { return order_.first(order_.size()); }
  // For each vertex, the weight of those before it and half its own.
  void write_positions(std::span<float> positions) const;

 private:
  [[nodiscard]] double weigh(double cuts) const {
    const double square = cuts * cuts;
    if (exponent_ == Exponent::infinite) return square * square * square * square;
    return exponent_ == Exponent::one ? cuts : square;
  }
  [[nodiscard]] double total() const;
  void recount(Word from, Word to);
  double move_to_best(Word vertex);

  const CoarseGraph& graph_;
  Exponent exponent_;
  Buffer<Word> order_;
  Buffer<Word> place_;
  Buffer<double> cut_before_;
  Buffer<float> link_;  // By place: the weight of the edge to the vertex being moved; otherwise 0.
};

// Draws each position towards those of its neighbours, heeding little those that are far off.
void smooth_positions(Context& context, const CoarseGraph& graph, std::span<float> positions, Word rounds);
// Smooths over a fixed share of the ordering's length, however fine the graph. The window of a Sloan pass is
// too shallow to take out such long waves on a large mesh.
void flatten_positions(const CoarseGraph& graph, std::span<float> positions);

}  // namespace rf
