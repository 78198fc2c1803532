// Writes a mesh from another format as a .mesh or a .meshb.

#include <algorithm>
#include <bit>
#include <limits>

#include "formats/conversion/mesh_source.h"
#include "formats/conversion/writing.h"
#include "formats/medit/medit.h"
#include "formats/text/byte_order.h"
#include "mesh/shapes.h"

namespace rf::medit {
namespace {

// The sections to write.
struct Census {
  std::array<std::uint64_t, kKindCount> counts{};
  // The kinds that occur, in the order of their first elements.
  std::array<std::size_t, kKindCount> kinds{};
  std::size_t kind_count = 0;
  bool has_solids = false;
};

// kKindCount if no section can hold the element.
std::size_t kind_of(const SourceElement& element) {
  const auto* found = std::ranges::find_if(kKinds, [&](const Kind& kind) {
    return kind.shape != Shape::other && kind.shape == element.traits.shape &&
           kind.size == element.nodes.size();
  });
  return static_cast<std::size_t>(found - kKinds.begin());
}

Status count_kinds(Workspace& workspace, MeshSource& mesh, Census& census) {
  std::uint64_t points = 0;
  std::size_t previous = 0;
  bool in_order = true;
  for (const SourceElement& element : elements_in(mesh)) {
    if (const std::size_t kind = kind_of(element); kind < kKindCount) {
      if (census.counts[kind]++ == 0) {
        census.kinds[census.kind_count++] = kind;
        census.has_solids = census.has_solids || rank_of(element.traits.shape) == 3;
      } else if (kind != previous) {
        in_order = false;
      }
      previous = kind;
    } else if (element.traits.shape == Shape::point) {
      ++points;
    } else {
      return workspace.fail(Code::bad_input, "a Medit file cannot hold element ", element.id,
                            ": its shape is ", shape_name(element.traits.shape), ", with ",
                            element.nodes.size(), " nodes", note_on(element.traits.shape));
    }
  }
  if (points != 0) workspace.warn("a Medit file has no elements of one node; dropped: ", points);
  if (!in_order) {
    workspace.warn("a Medit file groups the elements by type, so it cannot hold their order, ",
                   "and a solver that reads it gets another front; renumber's --element-key writes it");
  }
  return workspace.status();
}

class TextPrinter {
 public:
  static constexpr Encoding kEncoding = Encoding::text;

  TextPrinter(Output& output, unsigned dimension, std::uint64_t /*row_bytes*/) : output_(output) {
    print(output, "MeshVersionFormatted 2\n\nDimension\n", dimension, "\n");
  }

  void begin_section(std::string_view keyword, std::uint64_t count, Layout /*layout*/) {
    print(output_, "\n", keyword, "\n", count, "\n");
  }
  void put_coordinate(double coordinate) { print(output_, coordinate, " "); }
  void put_vertex(NodeId vertex) { print(output_, vertex, " "); }
  void end_row(std::int32_t reference) { print(output_, reference, "\n"); }
  void end_file() { output_.write("\nEnd\n"); }

 private:
  Output& output_;
};

class BinaryPrinter {
 public:
  static constexpr Encoding kEncoding = Encoding::binary;

  // `row_bytes` is the length of all the rows together.
  BinaryPrinter(Output& output, unsigned dimension, std::uint64_t row_bytes)
      : output_(output), form_(version_for(row_bytes), false) {
    put(1, kShortBytes);
    put(form_.version, kShortBytes);
    put_keyword("Dimension", kShortBytes);
    put(dimension, kShortBytes);
  }

  void begin_section(std::string_view keyword, std::uint64_t count, Layout layout) {
    put_keyword(keyword, form_.integer_bytes + count * form_.row_bytes(layout));
    put(count, form_.integer_bytes);
  }
  void put_coordinate(double coordinate) { put(std::bit_cast<std::uint64_t>(coordinate), sizeof coordinate); }
  void put_vertex(NodeId vertex) { put(raw(vertex), form_.integer_bytes); }
  void end_row(std::int32_t reference) { put(static_cast<std::uint64_t>(reference), form_.integer_bytes); }
  void end_file() {
    put(code_of_keyword("End"), kShortBytes);
    put(0, form_.offset_bytes);
  }

 private:
  // Mmg reads offsets of four bytes only, as version 2 has them. They are signed. No count needs version 4.
  static unsigned version_for(std::uint64_t row_bytes) {
    constexpr std::uint64_t kMostHeadingBytes = kHeaderBytes + (kKindCount + 3) * 3 * kShortBytes;
    return row_bytes + kMostHeadingBytes <= std::numeric_limits<std::int32_t>::max() ? 2 : 3;
  }

  void put(std::uint64_t bits, std::size_t width) { write_integer(output_, bits, width, form_.big_endian); }
  void put_keyword(std::string_view keyword, std::uint64_t content_bytes) {
    next_keyword_ += kShortBytes + form_.offset_bytes + content_bytes;
    put(code_of_keyword(keyword), kShortBytes);
    put(next_keyword_, form_.offset_bytes);
  }

  Output& output_;
  BinaryForm form_;
  std::uint64_t next_keyword_ = kHeaderBytes;
};

// The length of all the rows in a binary file of version 2 or 3.
std::uint64_t binary_row_bytes(std::uint64_t vertex_count, unsigned dimension, const Census& census) {
  const BinaryForm form(2, false);
  std::uint64_t bytes = vertex_count * form.row_bytes(vertex_layout(dimension));
  for (std::size_t kind = 0; kind < kKindCount; ++kind)
    bytes += census.counts[kind] * form.row_bytes(element_layout(kKinds[kind].size));
  return bytes;
}

template <class Printer>
void write_vertices(MeshSource& mesh, unsigned dimension, Printer& printer) {
  printer.begin_section("Vertices", mesh.node_count(), vertex_layout(dimension));
  for (const SourceNode& node : nodes_in(mesh)) {
    for (unsigned axis = 0; axis < dimension; ++axis) printer.put_coordinate(node.point[axis]);
    printer.end_row(0);
  }
}

template <class Printer>
void write_elements(MeshSource& mesh, std::size_t kind, std::uint64_t count, Printer& printer) {
  printer.begin_section(kKinds[kind].keyword, count, element_layout(kKinds[kind].size));
  const std::span<const std::uint8_t> to_gmsh = to_gmsh_order(kKinds[kind].shape);
  FileOrder order;
  for (const SourceElement& element : elements_in(mesh)) {
    if (kind_of(element) != kind) continue;
    for (const NodeId node : order.of(element.nodes, to_gmsh)) printer.put_vertex(node);
    printer.end_row(element.traits.region);
  }
}

template <class Printer>
Status write_file(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "a Medit file"));
  mesh.prepare({.consecutive_ids = true});
  Census census;
  RF_TRY(count_kinds(workspace, mesh, census));
  const unsigned dimension = plane_or_space(mesh, census.has_solids);
  Printer printer(output, dimension, binary_row_bytes(mesh.node_count(), dimension, census));
  write_vertices(mesh, dimension, printer);
  for (const std::size_t kind : std::span(census.kinds).first(census.kind_count))
    write_elements(mesh, kind, census.counts[kind], printer);
  printer.end_file();
  output.omit_file(kSolutionExtensions[raw(Printer::kEncoding)]);
  return workspace.status();
}

}  // namespace

Status write_text(Workspace& workspace, MeshSource& mesh, Output& output) {
  return write_file<TextPrinter>(workspace, mesh, output);
}

Status write_binary(Workspace& workspace, MeshSource& mesh, Output& output) {
  return write_file<BinaryPrinter>(workspace, mesh, output);
}

}  // namespace rf::medit
