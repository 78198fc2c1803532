#pragma once

#include <optional>

#include "jobs/stages/couplings.h"
#include "jobs/stages/open_mesh.h"
#include "mesh/cells.h"
#include "mesh/weights.h"
#include "order/order.h"
#include "stream/side_step.h"

namespace rf {

struct MeshFigures {
  Figures plain;
  // With the couplings placed among the cells, where they count. Its `elements` include the couplings.
  std::optional<Figures> coupled;

  // Those that an order is judged by.
  [[nodiscard]] const Figures& judged() const { return coupled ? *coupled : plain; }
};

struct ModelRules {
  Couplings couplings = Couplings::use;
  BoundaryPlace boundary = BoundaryPlace::as_in_input;
  // Whether the figures include those of the Cholesky factor.
  bool counts_fill = false;
  // The figures are not asked for before `drop_problem`, so they may be measured beside the ordering.
  bool may_measure_aside = false;
};

// What a solver sees of a mesh: its cells, its couplings and the unknowns at its nodes.
class Model {
 public:
  // Measures the mesh as it is numbered. The mesh must outlive the model.
  Model(Workspace& workspace, const OpenMesh& mesh, Weights weights, const ModelRules& rules);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  Cells& cells() { return cells_; }
  [[nodiscard]] const Weights& weights() const { return weights_; }
  [[nodiscard]] const MeshFigures& figures() const {
    RF_ASSERT(!measuring_);
    return figures_;
  }
  [[nodiscard]] const Omissions& omissions() const { return omissions_; }
  [[nodiscard]] bool is_matrix() const { return is_matrix_; }
  [[nodiscard]] bool is_coupled() const { return figures_.coupled.has_value(); }

  // The cells, and after them the couplings where those count. Valid until `drop_problem` frees its scratch.
  Problem problem();
  void drop_problem();

 private:
  struct Measurement {
    void operator()(Workspace& worker) const;

    Model& model;
    const ElementFile& records;
  };

  Workspace& workspace_;
  const Mesh& mesh_;
  bool is_matrix_;
  Cells cells_;
  Weights weights_;
  MeshFigures figures_;
  Omissions omissions_;
  ElementFile cells_and_couplings_;
  // It comes last, so that it ends before what it reads.
  std::optional<SideStep<Measurement>> measuring_;
};

}  // namespace rf
