#pragma once

#include "jobs/split/substructures.h"

namespace rf {

// As `substructure`, by streaming, with the separators of nested dissection.
Status substructure_by_separators(Workspace& workspace, const Problem& problem, Word element_count,
                                  std::span<PartSize> parts, Border& border, Ordering& ordering);

}  // namespace rf
