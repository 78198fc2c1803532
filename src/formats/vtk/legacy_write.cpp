#include "formats/vtk/legacy_write.h"

#include <array>

#include "formats/vtk/cell_types.h"
#include "mesh/shapes.h"

namespace rf::vtk {
namespace {

constexpr std::size_t kMostNodes = 27;

template <class Visit>
void for_each_element(MeshSource& mesh, Visit visit) {
  mesh.rewind();
  for (SourceElement element; mesh.next_element(element);) visit(element);
}

template <class... Parts>
void write_line(Output& output, const Parts&... parts) {
  output.write(FixedText<127>().append(parts..., "\n").view());
}

void write_cell(Output& output, const SourceElement& element) {
  const std::span<const std::uint8_t> to_gmsh = cell_type_for(element.traits.shape).to_gmsh;
  std::array<NodeId, kMostNodes> nodes{};
  const std::size_t size = element.nodes.size();
  for (std::size_t at = 0; at < size; ++at) nodes[to_gmsh.empty() ? at : to_gmsh[at]] = element.nodes[at];
  output.write_number(size);
  for (const NodeId node : std::span(nodes).first(size)) {
    output.write(" ");
    output.write_number(raw(node) - 1);
  }
  output.write("\n");
}

}  // namespace

Status write_legacy(Workspace& workspace, MeshSource& mesh, Output& output) {
  if (mesh.dimension() == 0 && mesh.node_count() != 0) {
    return workspace.fail(Code::bad_input, "a VTK file needs coordinates, and the mesh has none");
  }
  mesh.prepare({.consecutive_ids = true});
  std::uint64_t entries = 0;
  bool has_regions = false;
  for_each_element(mesh, [&](const SourceElement& element) {
    const Shape shape = element.traits.shape;
    if (cell_type_for(shape).number == 0 || shape_node_count(shape) != element.nodes.size()) {
      (void)workspace.fail(Code::bad_input, "no VTK cell type is known for an element of ",
                           element.nodes.size(), " nodes and ", shape_name(shape), " shape");
    }
    entries += element.nodes.size() + 1;
    has_regions = has_regions || element.traits.region != 0;
  });
  RF_TRY(workspace.status());

  write_line(output, "# vtk DataFile Version 4.2\nWritten by refront\nASCII\nDATASET UNSTRUCTURED_GRID");
  write_line(output, "POINTS ", mesh.node_count(), " double");
  mesh.rewind();
  for (SourceNode node; mesh.next_node(node);) {
    for (const double& coordinate : node.point) {
      output.write_real(coordinate);
      output.write(&coordinate == &node.point.back() ? "\n" : " ");
    }
  }
  write_line(output, "CELLS ", mesh.element_count(), " ", entries);
  for_each_element(mesh, [&](const SourceElement& element) { write_cell(output, element); });
  write_line(output, "CELL_TYPES ", mesh.element_count());
  for_each_element(mesh, [&](const SourceElement& element) {
    write_line(output, unsigned{cell_type_for(element.traits.shape).number});
  });
  if (has_regions) {
    write_line(output, "CELL_DATA ", mesh.element_count(), "\nSCALARS region int 1\nLOOKUP_TABLE default");
    for_each_element(mesh, [&](const SourceElement& element) { write_line(output, element.traits.region); });
  }
  return workspace.status();
}

}  // namespace rf::vtk
