#pragma once

#include <string_view>

#include "formats/files.h"
#include "formats/id_map.h"
#include "jobs/stages/model.h"
#include "mesh/numbering.h"
#include "mesh/prefront.h"

namespace rf {

struct PrefrontRules {
  // The output's.
  IdRules ids;
  PrefrontDetail detail = PrefrontDetail::lifetimes;
};

// Writes the prefront of `model` under `numbering`, as docs/prefront.md describes. The couplings are in it
// where they count.
Status write_prefront(Workspace& workspace, Files& files, std::string_view path, Model& model,
                      const Numbering& numbering, const PrefrontRules& rules);

}  // namespace rf
