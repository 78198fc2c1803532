#pragma once

#include <optional>

#include "mesh/id_set.h"

namespace rf {

// Places in a sequence count in these steps, so that a file can put an id between two whole places.
constexpr std::uint64_t kSequenceSteps = 10'000'000;

// Makes the indices of `set` follow a sequence in place of the ids. `ids` is an IdLog of members of the set,
// and `places` holds a 64-bit place for each. Any other id has the whole place of its own number, and the
// lesser id wins a tie. Returns an id that is given two different places, if there is one.
std::optional<std::uint64_t> impose_sequence(Workspace& workspace, Spool ids, Spool places, IdSet& set);

}  // namespace rf
