#pragma once

#include <optional>

#include "formats/format.h"
#include "formats/side_files/weight_list.h"
#include "jobs/stages/couplings.h"
#include "jobs/stages/open_mesh.h"
#include "mesh/figures.h"

namespace rf {

struct StatsRequest {
  NamedFile input;
  WeightRequest weights = {};
  Couplings couplings = Couplings::use;
  bool fill = false;
};

struct StatsReport {
  const Format* input_format = nullptr;
  Figures figures;
  // The same with the couplings, where any count. Its `elements` include the couplings.
  std::optional<Figures> coupled;
  // If asked for: the Cholesky factor, with the couplings where they count.
  std::optional<FactorFigures> fill;
  Omissions omissions;
};

// The figures of a file as it is.
Status stats(Workspace& workspace, Files& files, const StatsRequest& request, StatsReport& report);

}  // namespace rf
