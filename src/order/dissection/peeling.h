#pragma once

#include <array>

#include "order/dissection/division.h"
#include "order/dissection/tuning.h"

namespace rf::dissection {

// Minimum degree by streaming. Each round eliminates vertices with few neighbours, no two of them adjacent,
// and joins the neighbours of each. On a network or a circuit that leaves a small core.
class Peeling {
 public:
  explicit Peeling(Workspace& workspace) : workspace_(workspace) {}

  // Goes on for as long as a round takes a worthwhile share of the vertices, with at most `most_degree`
  // neighbours each.
  void peel(Part& part, Word most_degree);
  [[nodiscard]] Word peeled_count() const { return low_word(peeled_.records()); }
  // Brings the peeled nodes into an order of the rest. Each joins the row of the tree that has its earliest
  // neighbour, ahead of that row's own nodes. So the fill is as if all had gone first, and the tree stays
  // valid.
  void put_back(Elimination& rest, Word node_count);

 private:
  Spool number_survivors(const Part& part, Word most_degree);
  void eliminate(Part& part, const Spool& numbers);

  Workspace& workspace_;
  // A record for each peeled node in turn: the node, and the nodes that were its neighbours then.
  ElementFile peeled_;
  std::array<Word, kMostRounds> round_sizes_{};
  std::size_t round_count_ = 0;
};

}  // namespace rf::dissection
