#pragma once

#include "mesh/figures.h"

namespace rf {

inline constexpr Word kMaxWeight = 1000;

// The unknowns at each node: `unit` times the node's DOF count. The figures under weights are those of the
// problem that has a node for each unknown, with the unknowns of one node adjacent and coupled.
struct Weights {
  Word unit = 1;
  // One word for each node in order of index; empty if every count is 1.
  Spool dof_counts;

  [[nodiscard]] bool uniform() const { return dof_counts.empty(); }
};

// Takes the common factor out of `counts`, which holds the unknowns of each node.
Weights factored_weights(Workspace& workspace, Spool counts);

// Follows the nodes into the order of `node_key`.
Weights reordered(Workspace& workspace, const Weights& weights, const Permutation& node_key);

std::uint64_t count_unknowns(Workspace& workspace, const Weights& weights, Word node_count);
// Refuses weights that give no unknowns, or too many.
Status check_unknowns(Workspace& workspace, const Weights& weights, Word node_count);

// The figures with `unit` unknowns in place of each one.
FrontFigures scaled(const FrontFigures& front, Word unit);
MatrixFigures scaled(const MatrixFigures& matrix, std::uint64_t rows, std::uint64_t unit);

FrontFigures measure_front(Workspace& workspace, const ElementFile& elements, Word node_count,
                           const Weights& weights);
MatrixFigures measure_matrix(Workspace& workspace, const ElementFile& elements, Word node_count,
                             const Weights& weights);

// `elements` are in assembly order. A matrix gets no front.
Figures measure(Workspace& workspace, const ElementFile& elements, Word node_count, const Weights& weights,
                bool is_matrix);

}  // namespace rf
