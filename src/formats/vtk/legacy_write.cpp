#include "formats/vtk/legacy_write.h"

#include "formats/vtk/cell_types.h"
#include "formats/writing.h"
#include "mesh/shapes.h"

namespace rf::vtk {
namespace {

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
  FileOrder order;
  output.write_number(element.nodes.size());
  for (const NodeId node : order.of(element.nodes, cell_type_for(element.traits.shape).to_gmsh)) {
    output.write(" ");
    output.write_number(raw(node) - 1);
  }
  output.write("\n");
}

}  // namespace

Status write_legacy(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "a VTK file"));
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
