#pragma once

#include <optional>
#include <string_view>

#include "formats/side_files/weight_list.h"
#include "jobs/stages/number_mesh.h"

namespace rf {

// An empty path means that the file is not wanted. Whether its parts go together, and suit the mesh, is for
// `check` to say: see host/options/conflicts.h.
struct RenumberRequest {
  NamedFile input;
  NamedFile output;
  MeshCheck* check = nullptr;
  // Null means the default.
  const Method* method = nullptr;
  // Its `objective` and `start` are set from those below.
  OrderOptions options;
  // Unset means rms for a mesh and profile for a matrix.
  std::optional<Objective> objective;
  std::optional<ElementId> start;
  WeightRequest weights;
  Couplings couplings = Couplings::use;
  bool reverse = false;
  // Unset means whatever suits the method.
  std::optional<NodeNumbering> nodes;
  // The elements move, but keep their ids.
  bool keeps_element_ids = false;
  ConstraintPlace constraints = ConstraintPlace::anywhere;
  // Whether the figures include those of the Cholesky factor, whatever the objective.
  bool fill = false;
  // Ids of the nodes to number first, and last.
  std::string_view first_nodes_path;
  std::string_view last_nodes_path;
  std::string_view node_key_path;
  std::string_view element_key_path;
  // For the levels as superelements.
  std::string_view levels_path;
  // For the separator tree.
  std::string_view tree_path;
  std::string_view prefront_path;
  // Adds slots and destinations to the prefront.
  bool prefront_slots = false;
  // For the HTML page.
  std::string_view report_path;
  // Whether to warn of a bandwidth or a profile that ends above the input's.
  bool warns_of_growth = true;

  [[nodiscard]] const Method& chosen_method() const;
  [[nodiscard]] Objective objective_for(const OpenMesh& mesh) const {
    return objective.value_or(mesh.is_matrix() ? Objective::profile : Objective::rms);
  }
};

struct RenumberReport {
  // Null for a mesh that came from arrays.
  const Format* input_format = nullptr;
  const Method* method = nullptr;
  Objective objective = Objective::rms;
  Figures before;
  Figures after;
  // The same with the couplings, where any count. Their `elements` include the couplings.
  std::optional<Figures> coupled_before;
  std::optional<Figures> coupled_after;
  // Where the method did not beat the input: which of its orders stand. A matrix has both or neither.
  bool kept_node_order = false;
  bool kept_element_order = false;
  std::optional<LevelCounts> level_counts;
  Omissions omissions;

  void note_change(const Model& model, const NumberedModel& numbered);
};

// The main job. The caller commits the created files if it succeeds.
Status renumber(Workspace& workspace, Files& files, const RenumberRequest& request, RenumberReport& report);

// What a caller may give in place of the side files of a request.
struct NodeLists {
  std::optional<Weights> weights;
  // Indices of the nodes to number last, and first.
  Spool last_nodes;
  Spool first_nodes = {};
};

// All of that job between opening the mesh and writing it: orders, numbers, and writes the side files. If the
// request's input has MatrixView::rows, the element records of a mesh from arrays are the rows of a matrix.
Status reorder(Workspace& workspace, Files& files, const RenumberRequest& request, OpenMesh& mesh,
               NodeLists lists, RenumberReport& report, Numbering& numbering);

}  // namespace rf
