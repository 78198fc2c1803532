#pragma once

#include <optional>

#include "jobs/stages/constraints.h"
#include "jobs/stages/front_numbering.h"
#include "jobs/stages/model.h"
#include "mesh/numbering.h"

// The second of the three stages. It turns an order of the cells into a numbering of the mesh, and knows no
// file.
namespace rf {

// What the output and the user ask of any order.
struct NumberingRules {
  FrontNumberingRules output;
  bool reverse = false;
  // Unset means the ordering's own node key, if it has one.
  std::optional<NodeNumbering> nodes = std::nullopt;
  // Indices of the nodes to number first, and last.
  Spool first_nodes = {};
  Spool last_nodes = {};
  // If set, each constraint is numbered after the rows that it constrains.
  std::optional<Constraints> constraints = std::nullopt;
  // If set, the order must beat the input's on this, under the same rules. If it does not, the input's order
  // stays for the kind that the objective measures, and the other kind follows it only for a gain.
  std::optional<Objective> must_improve = std::nullopt;

  [[nodiscard]] bool places_nodes() const {
    return !first_nodes.empty() || !last_nodes.empty() || constraints;
  }
};

// The rules that follow from the output of `mesh`.
FrontNumberingRules rules_of_output(const OpenMesh& mesh);

// `key`, which lists every node, with those of `first` moved to its start in the order that they have there.
Permutation with_nodes_first(Workspace& workspace, Permutation key, const Spool& first);

// A numbering, and what is known of it.
struct NumberedModel {
  Numbering numbering;
  // The new place of each cell among the cells alone. Empty if every element is a cell.
  InversePermutation new_of_cell;
  MeshFigures figures;
  // Whether the input's order stands for the nodes and for the elements, but for what the rules change.
  bool kept_node_order = false;
  bool kept_element_order = false;
  // If the input keeps its groups of cells apart and this order does not: the largest front that they would
  // have apart.
  std::optional<std::uint64_t> front_by_group;
};

// `ordering` is one of `model.problem()`.
NumberedModel number_mesh(Workspace& workspace, Model& model, Ordering ordering, const NumberingRules& rules);

}  // namespace rf
