#pragma once

#include <optional>
#include <string_view>

#include "jobs/stages/open_mesh.h"
#include "mesh/numbering.h"

// The last of the three stages. It alone heeds what a format can hold.
namespace rf {

// Refuses a mesh whose output cannot have its nodes in another order. `write_mesh` does so too, but only
// after the long work.
Status check_nodes_can_move(Workspace& workspace, const OpenMesh& mesh);

// Whether the output's readers want the elements in falling order of dimension.
bool is_listed_by_dimension(const OpenMesh& mesh);

// If they do, puts the elements so, and keeps their order within each dimension. If that moves any, it
// returns how many have the highest dimension.
std::optional<Word> list_by_dimension(Workspace& workspace, const OpenMesh& mesh, Numbering& numbering);

// Ids to write in place of consecutive ones, where the format takes any ids: the least goes to the first in
// the new order, and so on.
struct GivenIds {
  IdSet ids;
  // The file that they come from, for messages.
  std::string_view path;
};

// Writes the output, if one is wanted, and uses the mesh up. The caller commits the created files.
Status write_mesh(Workspace& workspace, Files& files, OpenMesh& mesh, Numbering numbering,
                  std::optional<GivenIds> node_ids = {}, std::optional<GivenIds> element_ids = {});

}  // namespace rf
