// Writes a plane mesh from another format as a geometry file, with a .cli file in which the whole boundary is
// a wall.

#include <bit>
#include <cstddef>
#include <initializer_list>

#include "formats/conversion/unused_nodes.h"
#include "formats/conversion/writing.h"
#include "formats/selafin/boundary_loops.h"
#include "formats/selafin/selafin.h"
#include "formats/text/byte_order.h"
#include "stream/keyed_table.h"

namespace rf::selafin {
namespace {

// The tag says that the reals are doubles, which keep every coordinate as it was.
constexpr std::string_view kTitle =
    "Converted by refront                                                    SERAFIND";
constexpr std::string_view kBottom = "BOTTOM          M               ";
static_assert(kTitle.size() == kTitleBytes && kBottom.size() == kVariableBytes);
// The columns of a .cli line before its node: a slip wall for the depth, the velocity and a tracer.
constexpr std::string_view kWall = "2 2 2 0.0 0.0 0.0 0.0 2 0.0 0.0 0.0 ";

struct Census {
  std::uint64_t cells = 0;
  Word corners = kTriangleCorners;
  bool has_regions = false;
};

bool is_cell(const SourceElement& element) { return rank_of(shape_to_write(element, 2)) >= 2; }

Status count_cells(Workspace& workspace, MeshSource& mesh, Census& census) {
  for (const SourceElement& element : elements_in(mesh)) {
    if (!is_cell(element)) continue;
    const Shape shape = shape_to_write(element, 2);
    if (shape != Shape::triangle3 && shape != Shape::quadrilateral4) {
      return workspace.fail(
          Code::bad_input,
          "a Selafin file is written only with triangles of 3 nodes or quadrilaterals of 4, "
          "but the mesh has ",
          shape_name(shape), " elements", note_on(shape));
    }
    if (census.cells++ != 0 && element.nodes.size() != census.corners) {
      return workspace.fail(Code::bad_input,
                            "a Selafin file holds elements of one shape, but the mesh has both triangles and "
                            "quadrilaterals");
    }
    census.corners = low_word(element.nodes.size());
    census.has_regions = census.has_regions || element.traits.region != 0;
  }
  if (census.cells != 0) return workspace.status();
  return workspace.fail(Code::bad_input,
                        "a Selafin file needs triangles or quadrilaterals, and the mesh has none");
}

void warn_of_losses(Workspace& workspace, MeshSource& mesh, const Census& census) {
  if (census.cells != mesh.element_count()) {
    workspace.warn("a Selafin file holds no lines or points; elements dropped: ",
                   mesh.element_count() - census.cells);
  }
  if (census.has_regions) workspace.warn("a Selafin file holds no regions; they are dropped");
  if (census.corners == kQuadrilateralCorners)
    workspace.warn("the mesh has quadrilaterals, and TELEMAC solves only on triangles");
  if (plane_or_space(mesh, false) == 3)
    workspace.warn("z becomes the variable BOTTOM, an elevation; if it is a depth, its sign is wrong");
  if (const UnusedNodes unused = find_nodes_without_cell(workspace, mesh); unused.count != 0) {
    workspace.warn("TELEMAC has no equation for a node that no element uses, such as node ", unused.first,
                   "; such nodes: ", unused.count);
  }
}

// Big-endian, as TELEMAC's own files are.
class RecordWriter {
 public:
  explicit RecordWriter(Output& output) : output_(output) {}

  void integer(std::uint64_t value) { write_integer(output_, value, kIntegerBytes, true); }
  void real(double value) { write_integer(output_, std::bit_cast<std::uint64_t>(value), sizeof value, true); }

  template <class WriteContent>
  void record(std::uint64_t bytes, WriteContent write_content) {
    integer(bytes);
    write_content();
    integer(bytes);
  }
  void text_record(std::string_view text) {
    record(text.size(), [&] { output_.write(text); });
  }
  void integer_record(std::initializer_list<std::uint64_t> values) {
    record(values.size() * kIntegerBytes, [&] {
      for (const std::uint64_t value : values) integer(value);
    });
  }

 private:
  Output& output_;
};

void write_connectivity(RecordWriter& file, MeshSource& mesh, const Census& census) {
  file.record(census.cells * census.corners * kIntegerBytes, [&] {
    for (const SourceElement& element : elements_in(mesh)) {
      if (!is_cell(element)) continue;
      for (const NodeId node : element.nodes) file.integer(raw(node));
    }
  });
}

void write_ranks(Workspace& workspace, RecordWriter& file, const Spool& boundary, Word node_count) {
  KeyedTable<KeepLast> ranks(workspace, node_count, workspace.spare());
  Word count = 0;
  for (Reader nodes(workspace, boundary); !nodes.done();) ranks.request(nodes.pop(), ++count);
  file.record(std::uint64_t{node_count} * kIntegerBytes,
              [&] { ranks.drain([&](Word /*node*/, Word rank) { file.integer(rank); }); });
}

void write_coordinate(RecordWriter& file, MeshSource& mesh, std::size_t axis) {
  file.record(mesh.node_count() * sizeof(double), [&] {
    for (const SourceNode& node : nodes_in(mesh)) file.real(node.point[axis]);
  });
}

void write_boundary_file(Workspace& workspace, const BoundaryLoops& loops, Output& output) {
  if (loops.nodes.empty()) {
    Message cause;
    if (loops.tangle) {
      cause.append("the boundary touches itself or turns back at node ", *loops.tangle + 1);
    } else {
      cause.append("the mesh has no boundary");
    }
    workspace.warn(cause.view(), ", so IPOBO is all 0 and no .cli file is written; TELEMAC needs both");
    return output.omit_file(kBoundaryExtension);
  }
  workspace.warn("the .cli file makes the whole boundary a wall; mark any open boundaries in it");
  output.begin_file(kBoundaryExtension);
  Word rank = 0;
  for (Reader nodes(workspace, loops.nodes); !nodes.done();)
    print(output, kWall, nodes.pop() + 1, " ", ++rank, "\n");
}

}  // namespace

Status write_mesh(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "a Selafin file"));
  mesh.prepare({.consecutive_ids = true});
  Census census;
  RF_TRY(count_cells(workspace, mesh, census));
  warn_of_losses(workspace, mesh, census);
  const BoundaryLoops loops = find_boundary_loops(workspace, mesh);

  RecordWriter file(output);
  file.text_record(kTitle);
  file.integer_record({1, 0});
  file.text_record(kBottom);
  file.integer_record({1, 0, 0, 0, 0, 0, 0, 0, 0, 0});
  file.integer_record({census.cells, mesh.node_count(), census.corners, 1});
  write_connectivity(file, mesh, census);
  write_ranks(workspace, file, loops.nodes, low_word(mesh.node_count()));
  write_coordinate(file, mesh, 0);
  write_coordinate(file, mesh, 1);
  // One step, at time 0, has the bottom.
  file.record(sizeof(double), [&] { file.real(0); });
  write_coordinate(file, mesh, 2);
  write_boundary_file(workspace, loops, output);
  return workspace.status();
}

}  // namespace rf::selafin
