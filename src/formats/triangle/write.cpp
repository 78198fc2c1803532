// Writes a mesh from another format as a .node and an .ele.

#include "formats/conversion/mesh_source.h"
#include "formats/conversion/writing.h"
#include "formats/triangle/triangle.h"
#include "mesh/shapes.h"

namespace rf::triangle {
namespace {

// The elements that the .ele will hold: those of the highest dimension.
struct Selection {
  Shape shape = Shape::unknown;
  std::size_t size = 0;
  std::uint64_t count = 0;
  bool has_regions = false;

  [[nodiscard]] bool holds(const SourceElement& element) const {
    return element.traits.shape == shape && element.nodes.size() == size;
  }
};

FixedText<63> describe(Shape shape, std::size_t size) {
  if (shape_node_count(shape) != 0) return FixedText<63>().append(shape_name(shape));
  return FixedText<63>().append(size, "-node");
}

Status select_elements(Workspace& workspace, MeshSource& mesh, Selection& kept) {
  std::optional<Selection> rival;
  for (const SourceElement& element : elements_in(mesh)) {
    const Selection own{.shape = element.traits.shape, .size = element.nodes.size()};
    if (kept.count == 0 || rank_of(own.shape) > rank_of(kept.shape)) {
      kept = own;
      rival.reset();
    }
    if (kept.holds(element)) {
      ++kept.count;
      kept.has_regions = kept.has_regions || element.traits.region != 0;
    } else if (rank_of(own.shape) == rank_of(kept.shape)) {
      rival = own;
    }
  }
  if (!rival) return workspace.status();
  return workspace.fail(Code::bad_input, "an .ele file holds one kind of element, but the mesh has both ",
                        describe(kept.shape, kept.size).view(), " and ",
                        describe(rival->shape, rival->size).view(), " elements");
}

void write_nodes(MeshSource& mesh, unsigned dimension, Output& output) {
  output.begin_file(".node");
  print(output, mesh.node_count(), " ", dimension, " 0 0\n");
  for (const SourceNode& node : nodes_in(mesh)) {
    print(output, node.id);
    print_each(output, std::span(node.point).first(dimension));
    output.write("\n");
  }
}

void write_elements(MeshSource& mesh, const Selection& kept, Output& output) {
  output.begin_file(".ele");
  print(output, kept.count, " ", kept.size, kept.has_regions ? " 1\n" : " 0\n");
  const std::span<const std::uint8_t> to_gmsh = to_gmsh_order(kept.shape);
  FileOrder order;
  std::uint64_t index = 0;
  for (const SourceElement& element : elements_in(mesh)) {
    if (!kept.holds(element)) continue;
    output.write_number(++index);
    print_each(output, order.of(element.nodes, to_gmsh));
    if (kept.has_regions) print(output, " ", element.traits.region);
    output.write("\n");
  }
}

}  // namespace

Status write_files(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "a .node file"));
  mesh.prepare({.consecutive_ids = true});
  Selection kept;
  RF_TRY(select_elements(workspace, mesh, kept));
  const unsigned dimension = plane_or_space(mesh, rank_of(kept.shape) == 3);
  if (kept.count == 0) {
    kept.size = dimension + 1;
  } else if (kept.size == 0) {
    return workspace.fail(Code::bad_input, "an .ele file cannot hold elements without nodes");
  } else if (const Shape read_back = guess_shape(kept.size, dimension);
             kept.shape != Shape::unknown && read_back != kept.shape) {
    return workspace.fail(Code::bad_input, "an .ele file cannot hold ",
                          describe(kept.shape, kept.size).view(), " elements in ", dimension,
                          " dimensions: they would be read back as ", shape_name(read_back));
  }
  if (kept.count != mesh.element_count()) {
    workspace.warn("an .ele file holds only the ", describe(kept.shape, kept.size).view(),
                   " elements; elements of lower dimension dropped: ", mesh.element_count() - kept.count);
  }
  write_nodes(mesh, dimension, output);
  write_elements(mesh, kept, output);
  for (const std::string_view extension : kCompanionExtensions) output.omit_file(extension);
  return workspace.status();
}

}  // namespace rf::triangle
