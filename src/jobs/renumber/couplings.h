#pragma once

#include <cstdint>
#include <optional>

#include "mesh/cells.h"
#include "mesh/weights.h"

namespace rf {

// Whether couplings count in the ordering and get figures of their own.
enum class Couplings : std::uint8_t { use, ignore };

inline bool counts_couplings(const Mesh& mesh, Couplings choice) {
  return choice == Couplings::use && !mesh.couplings.empty();
}

// The records of `elements` and then those of `couplings`, whose indices go on from theirs.
ElementFile concatenated(Workspace& workspace, const ElementFile& elements, const ElementFile& couplings);

// A file gives couplings no place in the assembly, so each goes right after the element that brings the last
// of its nodes into the front. `elements` are in assembly order.
ElementFile with_couplings_placed(Workspace& workspace, const Mesh& mesh, const ElementFile& elements);

// Those of `records` whose index is below `cell_count`, in the same order.
ElementFile without_couplings(Workspace& workspace, const ElementFile& records, Word cell_count);

struct MeshFigures {
  Figures plain;
  // With the couplings placed among the cells, where they count. Its `elements` include the couplings.
  std::optional<Figures> coupled;
};

// The figures of a mesh as it is numbered.
MeshFigures measure_mesh(Workspace& workspace, const Mesh& mesh, Cells& cells, const Weights& weights,
                         bool is_matrix, Couplings choice, bool counts_fill = false);

}  // namespace rf
