#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "formats/format.h"
#include "formats/run_names.h"

namespace rf {

// The steering files of a mesh, and those of the inputs that they name which exist.
class SteeredInputs final : private RunInputs {
 public:
  using Ties = std::map<std::string, InputTie, std::less<>>;

  // The mesh's format must have RunNames.
  SteeredInputs(Files& files, const NamedFile& mesh);

  // By the names that the steering files give.
  [[nodiscard]] const Ties& ties() const { return ties_; }
  [[nodiscard]] std::string path_of(std::string_view name) const;
  // The format has steering files, and none names this mesh.
  [[nodiscard]] bool lack_steering_file() const { return lack_steering_file_; }

 private:
  void add(std::string_view name, InputTie tie) override;

  Files& files_;
  std::string folder_;
  Ties ties_;
  bool lack_steering_file_ = false;
};

}  // namespace rf
