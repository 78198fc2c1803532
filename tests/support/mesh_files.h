#pragma once

#include <string>

#include "support/meshes.h"

namespace rf::test {

// A METIS mesh file.
inline std::string metis_text(const PlainMesh& mesh) {
  std::string text = std::to_string(mesh.elements.size()) + "\n";
  for (const auto& nodes : mesh.elements) {
    for (const Word node : nodes) text += std::to_string(node + 1) + " ";
    text.back() = '\n';
  }
  return text;
}

// A Gmsh 2.2 file of elements with one to four nodes. Index i has the id 1 + i * `stride`.
inline std::string gmsh_text(const PlainMesh& mesh, std::uint64_t stride = 1) {
  const auto id = [&](std::uint64_t index) { return std::to_string(1 + index * stride); };
  std::string text =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + std::to_string(mesh.node_count) + "\n";
  for (Word node = 0; node < mesh.node_count; ++node)
    text += id(node) + " " + std::to_string(node) + " 0 0\n";
  text += "$EndNodes\n$Elements\n" + std::to_string(mesh.elements.size()) + "\n";
  std::uint64_t index = 0;
  for (const auto& nodes : mesh.elements) {
    text += id(index++) + " " + std::to_string(nodes.size() == 1 ? 15 : nodes.size() - 1) + " 2 1 1";
    for (const Word node : nodes) text += " " + id(node);
    text += "\n";
  }
  return text + "$EndElements\n";
}

}  // namespace rf::test
