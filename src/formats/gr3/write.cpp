// Writes a mesh from another format as a grid without boundaries.

#include "formats/conversion/unused_nodes.h"
#include "formats/conversion/writing.h"
#include "formats/gr3/gr3.h"

namespace rf::gr3 {
namespace {

struct Census {
  std::uint64_t cells = 0;
  bool has_quadrilaterals = false;
  bool has_regions = false;
};

Shape shape_in_plane(const SourceElement& element) { return shape_to_write(element, 2); }

Status count_cells(Workspace& workspace, MeshSource& mesh, Census& census) {
  for (const SourceElement& element : elements_in(mesh)) {
    const Shape shape = shape_in_plane(element);
    if (rank_of(shape) < 2) continue;
    if (shape != Shape::triangle3 && shape != Shape::quadrilateral4) {
      return workspace.fail(
          Code::bad_input,
          "an ADCIRC or SCHISM grid holds only triangles of 3 nodes and quadrilaterals of 4, "
          "but the mesh has ",
          shape_name(shape), " elements", note_on(shape));
    }
    ++census.cells;
    census.has_quadrilaterals = census.has_quadrilaterals || shape == Shape::quadrilateral4;
    census.has_regions = census.has_regions || element.traits.region != 0;
  }
  if (census.cells != 0 || mesh.element_count() == 0) return workspace.status();
  return workspace.fail(Code::bad_input,
                        "an ADCIRC or SCHISM grid needs triangles or quadrilaterals, and the mesh has none");
}

void warn_of_unused_nodes(Workspace& workspace, MeshSource& mesh) {
  const UnusedNodes unused = find_nodes_without_cell(workspace, mesh);
  if (unused.count == 0) return;
  workspace.warn("SCHISM refuses a node that no element uses, such as node ", unused.first,
                 "; such nodes: ", unused.count);
}

void warn_of_losses(Workspace& workspace, const MeshSource& mesh, const Census& census) {
  if (census.cells != mesh.element_count()) {
    workspace.warn("an ADCIRC or SCHISM grid holds no lines or points; elements dropped: ",
                   mesh.element_count() - census.cells);
  }
  if (census.has_regions) workspace.warn("an ADCIRC or SCHISM grid holds no regions; they are dropped");
  if (census.has_quadrilaterals)
    workspace.warn("the grid has quadrilaterals, which SCHISM reads but ADCIRC does not");
}

}  // namespace

Status write_grid(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "an ADCIRC or SCHISM grid"));
  mesh.prepare({.consecutive_ids = true});
  Census census;
  RF_TRY(count_cells(workspace, mesh, census));
  warn_of_losses(workspace, mesh, census);
  warn_of_unused_nodes(workspace, mesh);
  // A title of "Grid" would pass for a Nastran card, in a pipe or under another extension.
  print(output, "Converted by refront\n", census.cells, " ", mesh.node_count(), "\n");
  for (const SourceNode& node : nodes_in(mesh)) print(output, node.id, " ", node.point, "\n");
  std::uint64_t number = 0;
  for (const SourceElement& element : elements_in(mesh)) {
    if (rank_of(shape_in_plane(element)) < 2) continue;
    print(output, ++number, element.nodes.size() == 3 ? " 3" : " 4");
    print_each(output, element.nodes);
    output.write("\n");
  }
  output.write("0 = open boundaries\n0 = nodes on them\n0 = land boundaries\n0 = nodes on them\n");
  for (const std::string_view extension : kCompanionExtensions) output.omit_file(extension);
  return workspace.status();
}

}  // namespace rf::gr3
