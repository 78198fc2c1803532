#pragma once

#include <optional>

#include "order/auto/assembly_sink.h"
#include "order/auto/sloan/candidate.h"

namespace rf {

// How many levels a window should hold, if the reference ordering has this `front`. A level is as many nodes
// as that front holds.
double depth_for(const Problem& problem, std::uint64_t front);

// About how many levels a window holds in `memory`, if the reference ordering has this `front`.
double affordable_depth(const Problem& problem, std::uint64_t front, std::size_t memory);

// The memory in which a pass that has a sink reaches the depth that it should.
std::size_t bytes_for_full_depth(const Problem& problem, std::uint64_t front);

struct SloanRules {
  // What lagging one level behind the reference is worth, in nodes of the front.
  double global_weight = tuning::kSlightGlobalWeight;
  // If this is not null, the elements go there, and the result has only their scores.
  AssemblySink* sink = nullptr;
  // If this is not 0, the pass is on trial. It ends early once its rms front so far is above so many
  // times the reference's. The nodes must have no weights.
  double hopeless_ratio = 0;
};

// Streams `reference` from its end to its start through a window, and returns a greedier order that takes the
// same way through the mesh. A node is eligible once all its elements have come into the window and it lies
// in or next to the front. As in Sloan's method, the next to be eliminated is that with the least sum of the
// weight it brings into the front and its scaled place in the reference. If none is eligible, the oldest
// element is placed.
//
// The pass returns nothing if the front outgrows the memory, or if it fails its trial. It takes the
// reference's first uses.
std::optional<Candidate> sloan_pass(Workspace& workspace, const Problem& problem, Candidate& reference,
                                    const SloanRules& rules = {});

}  // namespace rf
