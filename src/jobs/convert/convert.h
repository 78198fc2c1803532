#pragma once

#include "formats/format.h"

namespace rf {

struct ConvertRequest {
  NamedFile input;
  NamedFile output;
};

// Writes the input's mesh in another format under the same numbering, and warns of what is left behind.
Status convert(Workspace& workspace, Files& files, const ConvertRequest& request);

}  // namespace rf
