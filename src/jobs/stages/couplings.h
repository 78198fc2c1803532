#pragma once

#include <cstdint>

#include "mesh/mesh.h"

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

}  // namespace rf
