#include "formats/gmsh/write.h"

#include <limits>

#include "formats/gmsh/element_types.h"
#include "formats/mesh_source.h"
#include "formats/writing.h"

namespace rf::gmsh {
namespace {

// Gmsh's tags start at 1, so ids of a kind that starts at 0 all move up.
class Tags {
 public:
  // Ids are defined in ascending order.
  std::uint64_t define(std::uint64_t id) {
    if (id == 0) shift_ = 1;
    return greatest_ = of(id);
  }
  [[nodiscard]] std::uint64_t of(std::uint64_t id) const { return id + shift_; }

  void warn(Context& context, std::string_view noun) const {
    if (shift_ != 0) context.warn("Gmsh counts from 1, so every ", noun, " id is raised by 1");
    if (greatest_ > std::numeric_limits<std::int32_t>::max()) {
      context.warn(noun, " ", greatest_, " is beyond the 32-bit tags that Gmsh reads; renumber the mesh");
    }
  }

 private:
  std::uint64_t shift_ = 0;
  std::uint64_t greatest_ = 0;
};

Tags write_nodes(MeshSource& mesh, Output& output) {
  Tags tags;
  output.write("$Nodes\n");
  output.write_number(mesh.node_count());
  for (SourceNode node; mesh.next_node(node);) {
    output.write("\n");
    output.write_number(tags.define(raw(node.id)));
    for (const double coordinate : node.point) {
      output.write(" ");
      output.write_real(coordinate);
    }
  }
  output.write("\n$EndNodes\n");
  return tags;
}

Word type_of(Workspace& workspace, const SourceElement& element, unsigned dimension) {
  const std::size_t count = element.nodes.size();
  const Word type = raw(shape_to_write(element, dimension));
  if (!is_polytope(type) && (count == 0 || node_count_of(type) != count)) {
    (void)workspace.fail(Code::bad_input, "Gmsh has no type for element ", element.id, ", which has ", count,
                         " nodes; write a format that takes any element, such as metis");
  }
  return type;
}

Tags write_elements(Workspace& workspace, MeshSource& mesh, const Tags& node_tags, Output& output) {
  const auto write_field = [&](std::uint64_t value) {
    output.write(" ");
    output.write_number(value);
  };
  Tags tags;
  output.write("$Elements\n");
  output.write_number(mesh.element_count());
  for (SourceElement element; workspace.ok() && mesh.next_element(element);) {
    const Word type = type_of(workspace, element, mesh.dimension());
    output.write("\n");
    output.write_number(tags.define(raw(element.id)));
    write_field(type);
    // The region serves as both physical group and entity.
    output.write(" 2 ");
    output.write_signed(element.traits.region);
    output.write(" ");
    output.write_signed(element.traits.region);
    if (is_polytope(type)) write_field(element.nodes.size());
    for (const NodeId node : element.nodes) write_field(node_tags.of(raw(node)));
  }
  output.write("\n$EndElements\n");
  return tags;
}

}  // namespace

Status write(Workspace& workspace, MeshSource& mesh, Output& output) {
  mesh.prepare({});
  output.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
  mesh.rewind();
  const Tags node_tags = write_nodes(mesh, output);
  mesh.rewind();
  const Tags element_tags = write_elements(workspace, mesh, node_tags, output);
  if (lacks_points(mesh)) {
    workspace.warn("the mesh has no coordinates, so every node is written at the origin");
  }
  node_tags.warn(workspace, "node");
  element_tags.warn(workspace, "element");
  return workspace.status();
}

}  // namespace rf::gmsh
