#include "host/run_folder/steered_inputs.h"

#include <algorithm>

#include "formats/engine/paths.h"

namespace rf {

SteeredInputs::SteeredInputs(Files& files, const NamedFile& mesh)
    : files_(files), folder_(folder_of(mesh.path)) {
  const RunNames& names = *mesh.format->files.run_names;
  if (names.list_inputs != nullptr) lack_steering_file_ = !names.list_inputs(files, mesh.path, *this);
}

std::string SteeredInputs::path_of(std::string_view name) const {
  return (is_absolute(name) ? "" : folder_) + std::string(name);
}

void SteeredInputs::add(std::string_view name, InputTie tie) {
  if (!files_.exists(path_of(name))) return;
  InputTie& known = ties_.emplace(name, tie).first->second;
  known = std::max(known, tie);
}

}  // namespace rf
