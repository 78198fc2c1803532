#pragma once

#include "order/dissection/division.h"
#include "order/dissection/minimum_degree.h"

// Orders of a part as a single leaf, with no separator.
namespace rf::dissection {

[[nodiscard]] bool fits_minimum_degree(const Workspace& workspace, const Part& part);

// The part's nodes in order of minimum degree. The part must fit.
Permutation order_by_minimum_degree(Workspace& workspace, const Part& part, PivotRule rule);

// For a part that has no separator: by minimum degree if it fits. If not, its nodes go by rising degree, and
// unless the part is dense already, `wanted_bytes` is raised to the arena that would have done better.
Permutation order_inseparable(Workspace& workspace, const Part& part, std::uint64_t& wanted_bytes);

}  // namespace rf::dissection
