#pragma once

#include <optional>

#include "formats/conversion/mesh_source.h"
#include "stream/spool.h"

namespace rf::selafin {

// A plane mesh's boundary as TELEMAC wants it: the outer loop counterclockwise from its south-west corner,
// and then each island clockwise.
struct BoundaryLoops {
  // Their indices, loop by loop. Empty if there is a `tangle`.
  Spool nodes;
  // The index of a node at which the boundary does not go on in just one way.
  std::optional<Word> tangle;
};

// `mesh` has consecutive ids, and its elements go counterclockwise. Its lines and points are ignored.
BoundaryLoops find_boundary_loops(Workspace& workspace, MeshSource& mesh);

}  // namespace rf::selafin
