#include "formats/selafin/run_files.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "formats/engine/beside.h"
#include "formats/selafin/header.h"
#include "formats/selafin/records.h"
#include "formats/selafin/steering.h"
#include "formats/text/text.h"
#include "formats/text/text_parts.h"

namespace rf::selafin {
namespace {

constexpr std::string_view kSteeringExtension = ".cas";

constexpr Keyword kGeometry{"GEOMETRY FILE", "FICHIER DE GEOMETRIE"};
constexpr Keyword kBoundaryConditions{"BOUNDARY CONDITIONS FILE", "FICHIER DES CONDITIONS AUX LIMITES"};

// Any input that is not listed here is taken to depend on the numbering.
constexpr auto kFreeInputs = std::to_array<Keyword>(
    {// These go by the number of an open boundary or a source, or by the rank along the boundary.
     {"LIQUID BOUNDARIES FILE", "FICHIER DES FRONTIERES LIQUIDES"},
     {"STAGE-DISCHARGE CURVES FILE", "FICHIER DES COURBES DE TARAGE"},
     {"SOURCES FILE", "FICHIER DES SOURCES"},
     {"HARMONIC CONSTANTS FILE", "FICHIER DES CONSTANTES HARMONIQUES"},
     // These go by coordinates.
     {"BOTTOM TOPOGRAPHY FILE", "FICHIER DES FONDS"},
     {"FLUXLINE INPUT FILE", "FICHIER DE FLUXLINE"},
     {"SOURCE REGIONS DATA FILE", "FICHIER DES REGIONS DES SOURCES"},
     // These have grids of their own.
     {"ASCII DATABASE FOR TIDE", "BASE ASCII DE DONNEES DE MAREE"},
     {"BINARY DATABASE 1 FOR TIDE", "BASE BINAIRE 1 DE DONNEES DE MAREE"},
     {"BINARY DATABASE 2 FOR TIDE", "BASE BINAIRE 2 DE DONNEES DE MAREE"},
     {"TIDAL MODEL FILE", "FICHIER DU MODELE DE MAREE"}});

constexpr auto kNumbered = std::to_array<std::string_view>(
    {// Meshes and results, their boundary conditions, and steering files that name another geometry.
     "*.slf", "*.ser", "*.sel", "*.srf", "*.res", "*.cli", "*.cas",
     // The user's code.
     "*.f", "*.f90", "user_fortran*/"});

bool has_word(std::string_view keyword, std::string_view word) {
  const auto same = [](char left, char right) { return to_upper(left) == right; };
  return std::search(keyword.begin(), keyword.end(), word.begin(), word.end(), same) != keyword.end();
}

// This holds for every keyword of the dictionaries that names data, and is likely to for later ones.
bool may_name_file(std::string_view keyword) {
  return has_word(keyword, "FILE") || has_word(keyword, "FICHIER") || has_word(keyword, "BASE");
}

// The results that TOMAWAC has written are an input of ARTEMIS.
bool names_results(std::string_view keyword) {
  return has_word(keyword, "RESULT") && !has_word(keyword, "TOMAWAC");
}

// Empty for a setting that names no input.
std::optional<InputTie> tie_of(const Setting& setting) {
  if (!may_name_file(setting.keyword) || names_results(setting.keyword) || setting.value.empty()) return {};
  const bool is_free =
      std::ranges::any_of(kFreeInputs, [&](const Keyword& free) { return free.is(setting.keyword); });
  return is_free ? InputTie::free : InputTie::numbered;
}

bool is_steering_file(std::string_view name) {
  return name.size() > kSteeringExtension.size() &&
         same_letters(name.substr(name.size() - kSteeringExtension.size()), kSteeringExtension);
}

std::string_view plain_name(std::string_view value) {
  while (value.starts_with("./")) value.remove_prefix(2);
  while (value.size() > 1 && value.ends_with('/')) value.remove_suffix(1);
  return value;
}

// As a steering file has it, so without the ending of a compressed file.
FileName mesh_name(std::string_view path) { return FileName().append(stem_of(path), extension_of(path)); }

// Steps through the steering files beside a mesh that name it as their geometry.
class SteeringFiles {
 public:
  SteeringFiles(Files& files, std::string_view mesh_path)
      : files_(files), folder_(folder_of(mesh_path)), mesh_name_(mesh_name(mesh_path)) {}

  [[nodiscard]] bool next() {
    while (files_.next_name(folder_, is_steering_file, name_)) {
      FileName geometry;
      SteeringReader reader(files_, path().view());
      // The last value of a keyword counts.
      for (Setting setting; reader.next_setting(setting);) {
        if (kGeometry.is(setting.keyword)) geometry = FileName().append(plain_name(setting.value));
      }
      // A run on Windows may spell the name in another case.
      if (same_letters(geometry.view(), mesh_name_.view())) return true;
    }
    return false;
  }

  [[nodiscard]] std::string_view name() const { return name_.view(); }
  [[nodiscard]] Path path() const { return Path().append(folder_, name_.view()); }

 private:
  Files& files_;
  std::string_view folder_;
  FileName mesh_name_;
  FileName name_;
};

// Unlike Files::exists, this is false for a folder or a pipe.
bool is_regular_file(Files& files, std::string_view folder, std::string_view name) {
  if (name.empty() || !files.exists(Path().append(folder, name).view())) return false;
  FileName found = FileName().append(name.substr(0, name.size() - 1));
  const auto any_name = [](std::string_view /*name*/) { return true; };
  while (files.next_name(folder, any_name, found)) {
    if (found.view() >= name) return found.view() == name;
  }
  return false;
}

bool is_selafin_file(Files& files, std::string_view path) {
  FileHandle file = FileHandle::none;
  if (!files.open(path, file).ok()) return false;
  std::array<char, kFirstVariableOffset> head{};
  std::size_t size = 0;
  for (std::size_t count = 1; count != 0 && size < head.size(); size += count) {
    if (!files.read(file, std::span(head).subspan(size), count).ok()) break;
  }
  (void)files.close(file);
  return has_signature({head.data(), size});
}

// Whether a setting of one of the mesh's steering files names a further companion.
bool names_companion(Files& files, std::string_view mesh_path, const Setting& setting) {
  const std::string_view name = plain_name(setting.value);
  if (tie_of(setting) != InputTie::numbered || same_letters(name, mesh_name(mesh_path).view())) return false;
  if (is_steering_file(name) || !is_regular_file(files, folder_of(mesh_path), name)) return false;
  const Path path = Path().append(folder_of(mesh_path), name);
  if (!kBoundaryConditions.is(setting.keyword)) return is_selafin_file(files, path.view());
  const std::optional<Path> by_extension = find_beside(files, mesh_path, kBoundaryExtension);
  return !by_extension || by_extension->view() != path.view();
}

bool list_inputs(Files& files, std::string_view path, RunInputs& inputs) {
  bool has_run = false;
  for (SteeringFiles steering(files, path); steering.next(); has_run = true) {
    inputs.add(steering.name(), InputTie::steering);
    SteeringReader reader(files, steering.path().view());
    for (Setting setting; reader.next_setting(setting);) {
      if (const std::optional<InputTie> tie = tie_of(setting)) inputs.add(plain_name(setting.value), *tie);
    }
  }
  return has_run;
}

// A file that is not written is named by the host's survey of the folder.
void carry(Walk& walk, std::string_view name, const Outline& outline) {
  const Path path = companion_path(walk.path, name);
  if (is_steering_file(name)) {
    walk.output.begin_file(name);
    walk_steering_file(walk, path.view(), outline.node_count);
  } else if (!is_selafin_file(walk.files, path.view())) {
    walk.output.begin_file(name);
    walk_boundary_file(walk, path.view(), outline);
  } else if (is_on_mesh(walk, path.view(), outline)) {
    walk.output.begin_file(name);
    walk_file_on_mesh(walk, path.view(), outline);
  }
}

}  // namespace

// A companion's name is the mesh's name, a slash and its own, so that `companion_path` can tell whether the
// mesh has kept its name.
bool next_named_companion(Files& files, std::string_view path, CompanionName& name) {
  const auto name_for = [&](std::string_view file_name) {
    return CompanionName().append(mesh_name(path).view(), '/', file_name);
  };
  CompanionName next;
  const auto comes_next = [&](const CompanionName& candidate) {
    const bool is_earlier = next.view().empty() || candidate.view() < next.view();
    return !candidate.full() && candidate.view() > name.view() && is_earlier;
  };
  for (SteeringFiles steering(files, path); steering.next();) {
    if (const CompanionName own = name_for(steering.name()); comes_next(own)) next = own;
    SteeringReader reader(files, steering.path().view());
    for (Setting setting; reader.next_setting(setting);) {
      const CompanionName named = name_for(plain_name(setting.value));
      if (comes_next(named) && names_companion(files, path, setting)) next = named;
    }
  }
  name = next;
  return !name.view().empty();
}

Path companion_path(std::string_view path, std::string_view name) {
  if (name.find('/') == std::string_view::npos) return with_extension(path, name);
  const std::string_view old_mesh_name = take_until(name, '/');
  if (old_mesh_name == mesh_name(path).view()) return Path().append(folder_of(path), name);
  if (is_steering_file(name)) return {};
  return Path().append(folder_of(path), stem_of(path), ".", name);
}

void walk_named_companions(Walk& walk, const Outline& outline) {
  if (walk.ids.extras() != nullptr) return;
  // A mesh under a new name has no steering file, and `verify` must not take it for another mesh.
  Output nowhere;
  Walk own{.workspace = walk.workspace,
           .files = walk.files,
           .path = walk.path,
           .ids = walk.ids,
           .output = walk.purpose == Purpose::compare ? nowhere : walk.output,
           .purpose = walk.purpose,
           .kept = walk.kept};
  for (CompanionName name; walk.workspace.ok() && next_named_companion(walk.files, walk.path, name);)
    carry(own, name.view(), outline);
}

constexpr RunNames kRunNames{.numbered = kNumbered, .owns_folder = true, .list_inputs = list_inputs};

}  // namespace rf::selafin
