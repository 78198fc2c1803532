#pragma once

#include <optional>

#include "order/auto/sloan/candidate.h"

namespace rf {

// How many levels a window should hold, if the reference ordering has this `front`. A level is as many nodes
// as that front holds.
double depth_for(const Problem& problem, std::uint64_t front);

// About how many levels a window holds in `memory`, if the reference ordering has this `front`.
double affordable_depth(const Problem& problem, std::uint64_t front, std::size_t memory);

// Streams `reference` from its end to its start through a window, and returns a greedier order that takes the
// same way through the mesh. A node is eligible once all its elements have come into the window and it lies
// in or next to the front. As in Sloan's method, the next to be eliminated is that with the least sum of the
// weight it brings into the front and its scaled place in the reference. If none is eligible, the oldest
// element is placed.
//
// `global_weight` is what lagging one level behind the reference is worth, in nodes of the front. The pass
// returns nothing if the front outgrows the memory. It takes the reference's first uses.
std::optional<Candidate> sloan_pass(Workspace& workspace, const Problem& problem, Candidate& reference,
                                    double global_weight);

}  // namespace rf
