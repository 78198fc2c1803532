#pragma once

#include "host/run_folder/folder_survey.h"
#include "host/run_folder/steered_inputs.h"

namespace rf {

// Gives at most three warnings, each of a few lines, however many files there are.
void warn_of_left_files(Context& job, const RenumberedMesh& mesh, const FolderAccount& account);

// Says how to have a steering file carried, and gives the command for the first few inputs that are meshes.
void advise_on_steered_inputs(Context& job, const Request& request, const RenumberedMesh& mesh,
                              const SteeredInputs& inputs, const FolderAccount& account);

// Gives the command that moves a plain table, for the first few files whose content shows that it will work.
void advise_on_tables(Context& job, const Request& request, const RenumberedMesh& mesh,
                      const FolderAccount& account);

}  // namespace rf
