#include "formats/selafin/selafin.h"

#include <array>
#include <optional>

#include "formats/conversion/extras.h"
#include "formats/engine/beside.h"
#include "formats/selafin/run_files.h"

namespace rf::selafin {
namespace {

constexpr std::array kCompanionExtensions{kBoundaryExtension};

void carry_boundary_file(Walk& walk, const Outline& outline) {
  const std::optional<Path> path = find_beside(walk.files, walk.path, kBoundaryExtension);
  if (!path) return walk.output.omit_file(kBoundaryExtension);
  if (Extras* extras = walk.ids.extras()) return extras->leave(path->view());
  walk.output.begin_file(kBoundaryExtension);
  walk_boundary_file(walk, path->view(), outline);
}

Status walk_files(Walk& walk) {
  const Outline outline = walk_mesh(walk);
  RF_TRY(walk.workspace.status());
  carry_boundary_file(walk, outline);
  walk_named_companions(walk, outline);
  return walk.workspace.status();
}

Match recognise(std::string_view head) { return has_signature(head) ? Match::certain : Match::no; }

}  // namespace
}  // namespace rf::selafin

namespace rf {

extern const Format kSelafinFormat{.name = "selafin",
                                   .title = "Selafin",
                                   .extensions = {".slf", ".ser", ".srf", ".sel"},
                                   .recognise = selafin::recognise,
                                   .walk = selafin::walk_files,
                                   .write = selafin::write_mesh,
                                   .keeps = Keeps::highest_dimension,
                                   .files = {.optional = selafin::kCompanionExtensions,
                                             .next_named = selafin::next_named_companion,
                                             .companion_path = selafin::companion_path,
                                             .run_names = &selafin::kRunNames}};

}  // namespace rf
