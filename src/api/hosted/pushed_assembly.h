#pragma once

#include <cstdint>

#include "jobs/stages/open_mesh.h"
#include "mesh/numbering.h"

namespace rf::api {

// Whether the prefront that the caller reads includes the couplings, where they count.
enum class PrefrontCouplings : std::uint8_t { left_out, included };

// The records from which the caller's prefront is made. They cost several passes over the mesh, so they are
// made only when first asked for. Failures go to the workspace.
class PushedAssembly {
 public:
  // Keeps only as much of `mesh` as the prefront needs.
  PushedAssembly(OpenMesh&& mesh, MatrixView view, PrefrontCouplings couplings);

  // In assembly order, each with its old index and its new nodes. The couplings' indices follow the
  // elements'.
  const ElementFile& records(Workspace& workspace, const Numbering& numbering);

 private:
  OpenMesh open_;
  MatrixView view_;
  bool is_assembled_ = false;
};

}  // namespace rf::api
