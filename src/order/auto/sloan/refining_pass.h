#pragma once

#include <optional>

#include "order/auto/sloan/candidate.h"

namespace rf {

// A Sloan pass along `reference` that feeds the first pass of local refinement, whose searches then run
// beside it on other threads. The result has the refined elements, but the scores from before the refinement.
// It is empty if the memory does not hold useful segments beside a window of full depth.
std::optional<Candidate> refining_sloan_pass(Workspace& workspace, const Problem& problem,
                                             Candidate& reference, Exponent exponent);

}  // namespace rf
