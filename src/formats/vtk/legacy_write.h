#pragma once

#include "formats/mesh_source.h"
#include "formats/output.h"

namespace rf::vtk {

// Writes an unstructured grid as text of version 4.2, which old readers and new ones take.
Status write_legacy(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::vtk
