#pragma once

#include <string_view>

#include "formats/engine/paths.h"
#include "formats/files.h"
#include "formats/format.h"
#include "formats/run_names.h"
#include "formats/selafin/selafin.h"

// The files of a TELEMAC run. The steering files beside a mesh that name it as their geometry are its
// companions, and so are the boundary conditions files and the Selafin inputs that they name in that folder.
namespace rf::selafin {

// Steps through those companions, but for the .cli with the mesh's stem, which goes by its extension.
bool next_named_companion(Files& files, std::string_view path, CompanionName& name);

// A companion keeps its name if the mesh does. Otherwise it gets the new stem in
// front, but a steering file has no path, since it would still name the old mesh.
Path companion_path(std::string_view path, std::string_view name);

// Call it after the mesh itself. A conversion leaves these files out.
void walk_named_companions(Walk& walk, const Outline& outline);

extern const RunNames kRunNames;

}  // namespace rf::selafin
