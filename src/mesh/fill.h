#pragma once

#include "mesh/weights.h"

namespace rf {

// With the nodes eliminated in order of index. It takes a pass for each block of columns that fits the spare
// memory, at 20 bytes a column.
FactorFigures measure_factor(Workspace& workspace, const ElementFile& elements, Word node_count,
                             const Weights& weights);

}  // namespace rf
