#pragma once

#include "jobs/renumber/renumber.h"

namespace rf {

// Refuses a request whose input or output cannot have its rows and its columns moved separately.
Status check_rectangular_formats(Workspace& workspace, Files& files, const RenumberRequest& request);

// Numbers the rows and the columns by a method that `is_rectangular`. Of the report's figures it sets `nodes`
// (the rows), `elements` (the columns) and the bandwidth, which is that of Kaveh's equation 7-33.
Status number_rectangular(Workspace& workspace, const Mesh& matrix, const RenumberRequest& request,
                          RenumberReport& report, Numbering& numbering);

}  // namespace rf
