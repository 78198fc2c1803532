#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "formats/selafin/header.h"
#include "stream/spool.h"

// TELEMAC's Selafin files, and their boundary conditions.
//
// TELEMAC-3D repeats a plane mesh, plane by plane and layer by layer. So the mesh that a walk reports for a
// file of prisms is its lowest plane, and the others follow that. Only a conversion gets the prisms.
namespace rf::selafin {

inline constexpr std::string_view kBoundaryExtension = ".cli";

// What the other files of a run need to know of the mesh. All of it is of one plane.
struct Outline {
  Word node_count = 0;
  Word element_count = 0;
  // The nodes that have a rank along the boundary.
  Word boundary_count = 0;
  // A hash of the connectivity. It tells a file on this mesh from another of the same size.
  std::uint64_t fingerprint = 0;
  // What the IdMap has answered for each position.
  Spool node_answers;
  Spool element_answers;
};

// Where the reals stand in a file that has been checked.
struct Layout {
  [[nodiscard]] std::uint64_t array_bytes() const {
    return with_marks(std::uint64_t{header.nodes} * real_bytes);
  }
  // These give the offsets of first values, past their marks.
  [[nodiscard]] std::uint64_t y_offset() const { return x_offset + array_bytes(); }
  [[nodiscard]] std::uint64_t time_offset(std::uint64_t step) const {
    return y_offset() + array_bytes() + step * (with_marks(real_bytes) + header.variables * array_bytes());
  }
  [[nodiscard]] std::uint64_t values_offset(std::uint64_t step, std::uint64_t variable) const {
    return time_offset(step) + with_marks(real_bytes) + variable * array_bytes();
  }

  Header header;
  std::size_t real_bytes = 0;
  std::uint64_t x_offset = 0;
  std::uint64_t steps = 0;
};

// mesh_file.cpp
// Walks the file at `walk.path`, and defines its nodes and elements.
Outline walk_mesh(Walk& walk);
// Whether the file at `path` is a Selafin file, 2D or 3D, with the mesh's elements in the mesh's order. It is
// rejected only if it has the signature and is damaged before the end of those.
bool is_on_mesh(Walk& walk, std::string_view path, const Outline& outline);
// Walks such a file by the answers that the mesh got, but not in a conversion. The caller begins the
// output's file.
void walk_file_on_mesh(Walk& walk, std::string_view path, const Outline& outline);

// values.cpp: what only a scan wants of the file at `walk.path`.
void place_nodes(Walk& walk, const Layout& layout, Word node_count);
void hand_over_variables(Walk& walk, const Layout& layout, Extras& extras);

// boundary_file.cpp. The caller begins the output's file.
void walk_boundary_file(Walk& walk, std::string_view path, const Outline& outline);

// write.cpp
Status write_mesh(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::selafin
