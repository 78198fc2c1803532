#pragma once

#include "formats/exodus/definitions.h"

namespace rf::exodus {

// Goes through the whole file from its start, reports the nodes that its sets name, and writes every variable
// as `answers` change it. `map_holds_labels` is as in GivenOrder.
void walk_variables(Walk& walk, const Outline& outline, Answers answers, bool map_holds_labels);

}  // namespace rf::exodus
