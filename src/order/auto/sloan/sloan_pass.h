#pragma once

#include <optional>

#include "order/auto/sloan/candidate.h"

namespace rf {

// A level is as many nodes as the front of the reference ordering holds.
struct SloanSettings {
  // The global priority weight: what lagging one level behind the reference is worth, in nodes of the front.
  double global_weight = 0.5;
  // How many levels the window holds, memory permitting.
  double depth = 8;
  // Roughly the reference's largest front, so that no more memory is used than helps.
  std::uint64_t front = 0;
};

// How many levels a window should hold, if the reference ordering has this `front`.
double depth_for(const Problem& problem, std::uint64_t front);

// About how many levels a window holds in `memory`, if the reference ordering has this `front`.
double affordable_depth(const Problem& problem, std::uint64_t front, std::size_t memory);

// False if a window in `memory` surely cannot hold this front.
bool front_fits(std::uint64_t front, std::size_t memory);

// Streams `reference` from its end to its start through a window, and returns a greedier order that takes the
// same way through the mesh. A node is eligible once all its elements have come into the window and it lies
// in or next to the front. As in Sloan's method, the next to be eliminated is that with the least sum of the
// nodes it brings into the front and its weighted place in the reference. If none is eligible, the oldest
// element is placed.
//
// Each component's elements must be consecutive in the reference. Returns nothing if the front outgrows the
// memory. `first_uses` are the reference's, if they are known.
std::optional<Candidate> sloan_pass(Workspace& workspace, const Problem& problem,
                                    const ElementFile& reference, const SloanSettings& settings,
                                    Spool first_uses = {});

}  // namespace rf
