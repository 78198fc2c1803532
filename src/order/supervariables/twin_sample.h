#pragma once

#include "order/order.h"

namespace rf {

// False if a sample of the nodes shows that too few have twins. It reads the elements twice and writes
// nothing. Where the sample does not fit in memory, the answer is true.
bool may_have_many_twins(Workspace& workspace, const Problem& problem);

}  // namespace rf
