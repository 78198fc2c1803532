#pragma once

#include "jobs/renumber/renumber.h"

namespace rf {

// Writes those keys that the request names.
Status write_keys(Workspace& workspace, Files& files, const RenumberRequest& request, const Mesh& mesh,
                  const Numbering& numbering);

// Whether a reader of the output will see the new order of the elements.
bool shows_element_order(const OpenMesh& mesh, const Cells& cells, const NumberedModel& numbered);

// If it will not, points the user to the element key.
void warn_of_lost_order(Workspace& workspace, const RenumberRequest& request, const OpenMesh& mesh,
                        const Cells& cells, const NumberedModel& numbered);

// For a format whose order map holds more than the positions do.
void warn_of_front_by_position(Workspace& workspace, const OpenMesh& mesh, const Weights& weights,
                               const NumberedModel& numbered);

}  // namespace rf
