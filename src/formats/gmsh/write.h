#pragma once

#include "formats/format.h"

namespace rf::gmsh {

// Writes version 2.2 text, which lets any mix of element types stand in order of id.
Status write(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::gmsh
