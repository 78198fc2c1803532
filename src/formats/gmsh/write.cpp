// Writes version 2.2.

#include "formats/gmsh/write.h"

#include "formats/gmsh/element_types.h"

namespace rf::gmsh {
namespace {

Spool write_nodes(Workspace& workspace, const Listing& listing, Output& output) {
  MeshSource& mesh = listing.mesh();
  Writer slots(workspace);
  print(output, "$Nodes\n", mesh.node_count());
  for (const SourceNode& node : nodes_in(mesh)) {
    const Slot slot{listing.tag_of(node.id)};
    if (mesh.extras() != nullptr) slot.push(slots);
    print(output, "\n", slot.tag, " ", node.point);
  }
  output.write("\n$EndNodes\n");
  return slots.finish();
}

Spool write_elements(Workspace& workspace, const Listing& listing, Output& output) {
  Writer slots(workspace);
  print(output, "$Elements\n", listing.element_count());
  listing.each_element([&](const ListedElement& element) {
    if (listing.mesh().extras() != nullptr) Slot{element.tag, element.copies}.push(slots);
    const Words groups = element.membership.groups;
    for (Word copy = 0; copy < element.copies; ++copy) {
      const std::int32_t group = groups.empty() ? 0 : static_cast<std::int32_t>(groups[copy]);
      print(output, "\n", element.tag + copy, " ", element.type, " 2 ", group, " ",
            element.membership.entity);
      if (is_polytope(element.type)) print(output, " ", element.source.nodes.size());
      listing.write_nodes_of(element, output);
    }
  });
  output.write("\n$EndElements\n");
  return slots.finish();
}

}  // namespace

Status write_version_22(Workspace& workspace, MeshSource& mesh, Output& output) {
  const Listing listing(workspace, mesh, Version::v22);
  write_preamble(mesh, "2.2", output);
  const Slots slots{write_nodes(workspace, listing, output), write_elements(workspace, listing, output)};
  write_periodic(workspace, listing, Version::v22, output);
  write_fields(workspace, mesh.extras(), slots, false, output);
  return workspace.status();
}

}  // namespace rf::gmsh
