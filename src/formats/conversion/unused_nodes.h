#pragma once

#include "formats/conversion/mesh_source.h"
#include "stream/workspace.h"

namespace rf {

struct UnusedNodes {
  Word count = 0;
  // Its id.
  Word first = 0;
};

// The nodes of a plane mesh with consecutive ids that at most lines and points use. Gmsh saves such nodes for
// the centres of arcs.
UnusedNodes find_nodes_without_cell(Workspace& workspace, MeshSource& mesh);

}  // namespace rf
