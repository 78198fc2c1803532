#pragma once

#include "formats/format.h"
#include "formats/weight_list.h"
#include "mesh/figures.h"
#include "mesh/mesh.h"

namespace rf {

struct StatsRequest {
  NamedFile input;
  WeightRequest weights = {};
};

struct StatsReport {
  const Format* input_format = nullptr;
  Figures figures;
};

// The figures of a file as it is.
Status stats(Workspace& workspace, Files& files, const StatsRequest& request, StatsReport& report);

}  // namespace rf
