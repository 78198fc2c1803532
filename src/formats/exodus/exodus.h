#pragma once

#include "formats/format.h"

namespace rf {

extern const Format kExodusFormat;

namespace exodus {

Status write_file(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace exodus
}  // namespace rf
