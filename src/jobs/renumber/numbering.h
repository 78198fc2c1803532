#pragma once

#include <optional>

#include "formats/engine/rewrite.h"
#include "mesh/cells.h"
#include "mesh/weights.h"
#include "order/objective.h"

namespace rf {

// What the user and the output ask of any order.
struct NumberingRules {
  bool reverse = false;
  // Unset means the ordering's own node key, if it has one.
  std::optional<NodeNumbering> nodes;
  // Indices of the nodes to number last.
  Spool last_nodes;
  bool unused_nodes_first = false;
  // Whether a Numbering::assembly should have them.
  bool wants_destinations = false;
};

// An order made ready for writing.
struct Numbering {
  // The new index of each old one. A matrix has none for its elements.
  InversePermutation new_of_node;
  // The usual numbering comes with an assembly of the cells. It then lacks the next three members until the
  // Numberer is asked for them, as most outputs can be written without.
  std::optional<Assembly> assembly;
  InversePermutation new_of_element;
  // The same among the cells alone. Empty if every element is a cell.
  InversePermutation new_of_cell;
  NewIdStreams new_ids;
  Figures figures;
  // With the couplings, where they count.
  std::optional<Figures> coupled;
  // Whether the input's order stands for the nodes and for the elements, but for what the rules change.
  bool kept_node_order = false;
  bool kept_element_order = false;
  // If the input keeps its groups of cells apart and this order does not: the largest front that they would
  // have apart.
  std::optional<std::uint64_t> front_by_group;

  [[nodiscard]] const Figures& judged() const { return coupled ? *coupled : figures; }
};

// Turns orders of a scanned file's cells into numberings. All that it is given must outlive it. If there are
// `coupled_before` figures, an ordering holds the couplings among its elements, and those figures judge it.
class Numberer {
 public:
  Numberer(Workspace& workspace, const ScannedFile& scanned, const Cells& cells, const Weights& weights,
           const NumberingRules& rules, const Figures& before, const std::optional<Figures>& coupled_before)
      : workspace_(workspace),
        mesh_(scanned.mesh),
        cells_(cells),
        weights_(weights),
        rules_(rules),
        before_(before),
        coupled_before_(coupled_before) {}

  Numbering number(Ordering ordering);

  // The same if that beats the input's order, under the same rules, on `objective`. If not, the input's
  // order stays for the kind that the objective measures, and the other kind follows it only for a gain.
  Numbering number_never_worse(Ordering ordering, Objective objective);

  // For a numbering with an assembly. The first fills in `new_of_element` and `new_of_cell` in its place, and
  // the second brings the boundary elements into it.
  void give_up_assembly(Numbering& numbering);
  void add_boundary(Numbering& numbering);
  // Fills in `new_ids`, for a numbering without an assembly.
  void prepare_rewrite(Numbering& numbering);

 private:
  Numbering apply(ElementFile elements, Permutation node_key);
  bool apply_in_front(const ElementFile& elements, Numbering& numbering);
  void number_elements(ElementFile cells, Numbering& numbering);
  void number_nodes(Permutation node_key, Numbering& numbering);
  Permutation place_cells(Permutation cell_key, bool regrouped, Numbering& numbering);
  bool regroup(ElementFile& cells, Numbering& numbering);
  Numbering input_numbering();
  ElementFile input_elements();
  Permutation input_key();
  Permutation without_unused(Permutation node_key);

  Workspace& workspace_;
  const Mesh& mesh_;
  const Cells& cells_;
  const Weights& weights_;
  const NumberingRules& rules_;
  const Figures& before_;
  const std::optional<Figures>& coupled_before_;
};

}  // namespace rf
