#pragma once

#include "formats/mesh_source.h"
#include "formats/output.h"

namespace rf::nastran {

// Bulk data of GRID and element cards alone.
Status write(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::nastran
