// The walk over an Exodus II file. Its variables come in any order, so the nodes and elements are defined
// first, and only then is the file written from start to end.

#include "formats/exodus/exodus.h"

#include <array>
#include <optional>
#include <utility>

#include "formats/binary/arrays.h"
#include "formats/conversion/extras.h"
#include "formats/exodus/variables.h"

namespace rf::exodus {
namespace {

struct Loss {
  // How the names of its variables start.
  std::string_view start;
  std::string_view what;
};

constexpr auto kLosses = std::to_array<Loss>({
    {"node_ns", "the node sets"},
    {"elem_ss", "the side sets"},
    {"elem_els", "the element sets"},
    {"ebconn", "the edge blocks"},
    {"fbconn", "the face blocks"},
    {"attrib", "the attributes"},
    {"nattrb", "the attributes"},
    {"vals_", "the results"},
    {"node_num_map", "the labels of the nodes"},
    {"elem_num_map", "the labels of the elements"},
    {"node_map", "the maps of the nodes"},
    {"elem_map1", "the maps of the elements"},
    {"eb_names", "the names of the blocks"},
});

void name_losses(const netcdf::Header& header, Extras& extras) {
  for (const Variable& variable : header.variables()) {
    for (const Loss& loss : kLosses) {
      if (header.text(variable.name).starts_with(loss.start)) extras.leave(loss.what);
    }
  }
}

// Also makes sure that the file is as long as the header says, so that no count can lead to long work in
// vain.
void read_header(Walk& walk, std::optional<netcdf::Header>& header) {
  Input input(walk.workspace, walk.files, walk.path);
  header.emplace(walk.workspace, input, kLabelNames);
  if (!walk.workspace.ok() || walk.purpose != Purpose::scan || header->data_end() <= input.offset()) return;
  input.skip_known_text(header->data_end() - input.offset() - 1, 0);
  if (!input.at_end()) return;
  (void)walk.workspace.fail(Code::bad_input, walk.path,
                            ": the file is cut off, or a count is too large: its header calls for ",
                            header->data_end(), " bytes");
}

Status walk_file(Walk& walk) {
  Workspace& workspace = walk.workspace;
  std::optional<netcdf::Header> header;
  read_header(walk, header);
  RF_TRY(workspace.status());
  const Outline outline(walk, *header);
  RF_TRY(workspace.status());
  if (Extras* extras = walk.ids.extras()) name_losses(*header, *extras);
  if (outline.is_part() && walk.purpose == Purpose::scan && !walk.kept.nodes) {
    workspace.warn(walk.path,
                   " is one part of a split mesh. Its maps are translated, but its inner nodes and ",
                   "elements may no longer come first");
  }
  const GivenOrder order = read_order_map(walk, outline);
  walk.ids.set_rules({.holds_element_order = !order.holds_labels || !outline.has_several_blocks(),
                      .version = raw(header->version())});
  Answers answers = define_mesh(walk, outline, order);
  RF_TRY(workspace.status());
  walk_variables(walk, outline, std::move(answers), order.holds_labels);
  return workspace.status();
}

// The dimensions come first in a netCDF file, and Exodus defines this one early.
Match recognise(std::string_view head) {
  return netcdf::version_of(head) && head.find("num_dim") != std::string_view::npos ? Match::certain
                                                                                    : Match::no;
}

}  // namespace
}  // namespace rf::exodus

namespace rf {

const Format kExodusFormat{.name = "exodus",
                           .title = "Exodus II",
                           .extensions = {".e", ".exo", ".ex2", ".exii"},
                           .recognise = exodus::recognise,
                           .walk = exodus::walk_file,
                           .write = exodus::write_file,
                           .has_order_map = true};

}  // namespace rf
