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

// Puts the couplings of `mesh` in their places among the records of `assembly`, which are in their new order
// and have their new nodes. The couplings keep their indices, and get their new nodes too.
ElementFile assembly_with_couplings(Workspace& workspace, const Mesh& mesh, const ElementFile& assembly,
                                    const InversePermutation& new_of_node);

// Writes the prefront of `model` under `numbering`, as docs/prefront.md describes. The couplings are in it
// where they count.
Status write_prefront(Workspace& workspace, Files& files, std::string_view path, Model& model,
                      const Numbering& numbering, const PrefrontRules& rules);

}  // namespace rf
