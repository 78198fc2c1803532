#pragma once

#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// `auto` for a microcontroller, from the same stages but in less code. Sloan passes improve one coarse
// ordering for as long as they pay. On a lattice, or if the front leaves no room for a window, the levels
// from the far side compete.
ElementFile order_lean_auto(Workspace& workspace, const Problem& problem, Exponent exponent);

}  // namespace rf
