#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "formats/format.h"

// The files of Triangle and TetGen: a .node, an .ele and their companions.
namespace rf::triangle {

inline constexpr char kCommentMark = '#';

// What the companions need to know of the .node and the .ele.
struct Outline {
  std::uint64_t base = 1;
  std::uint64_t node_count = 0;
  std::uint64_t element_count = 0;
  unsigned dimension = 0;
  std::string_view element_path;
  std::size_t element_size = 0;
  Shape shape = Shape::unknown;
  // Whether each node's index is the base plus its position.
  bool nodes_in_sequence = true;
  // The first four nodes of the element with index 0, if there is one.
  std::optional<std::array<NodeId, 4>> element_zero;
};

void walk_companions(Walk& walk, const Outline& outline);
inline constexpr std::array<std::string_view, 2> kMeshExtensions{".ele", ".node"};
extern const std::array<std::string_view, 14> kCompanionExtensions;

// As IdMap::define_element takes it; empty where the orders agree.
std::span<const std::uint8_t> to_gmsh_order(Shape shape);

Status write_files(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::triangle
