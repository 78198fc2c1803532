#pragma once

#include "order/dissection/division.h"
#include "order/dissection/separator.h"

namespace rf::dissection {

struct StreamedSeparator {
  // Empty if none was found that leaves both sides much lighter than the part.
  Sides sides;
  // As Separator::is_irregular.
  bool is_irregular = false;
};

// A separator of a part of any size, with no link in it. The graph is clustered until it fits in memory and
// separated there. On the way back, each level is refined on a band around the separator.
StreamedSeparator find_streamed_separator(Workspace& workspace, const Part& part, const Balance& balance,
                                          Search search);

}  // namespace rf::dissection
