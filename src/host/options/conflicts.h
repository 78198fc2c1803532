#pragma once

#include "host/options/request.h"

// The options that do not go with each other, with the method or with the mesh. A job relies on these checks.
namespace rf {

// Throws a Failure for the first conflict that can be told before the mesh is read.
void check_conflicts(const Request& request);

// Refuses any conflict, and warns of each option that does nothing or that undoes the objective.
Status check_conflicts(Context& context, const Request& request, const OpenMesh& mesh);

}  // namespace rf
