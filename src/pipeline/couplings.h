#pragma once

#include <cstdint>

#include "mesh/mesh.h"
#include "mesh/weights.h"

namespace rf {

// Whether couplings count in the ordering and get figures of their own.
enum class Couplings : std::uint8_t { use, ignore };

inline bool counts_couplings(const Mesh& mesh, Couplings choice) {
  return choice == Couplings::use && !mesh.couplings.empty();
}

// The records of `elements` and then those of `couplings`.
Spool concatenated(Workspace& workspace, const Spool& elements, const Spool& couplings);

// A file gives couplings no place in the assembly, so each goes right after the element that brings the last
// of its nodes into the front. `elements` are in assembly order.
Spool with_couplings_placed(Workspace& workspace, const Mesh& mesh, const Spool& elements);

// The mesh's own elements among `records`, in the same order.
Spool without_couplings(Workspace& workspace, const Mesh& mesh, const Spool& records);

// The figures of `elements` with the couplings placed among them.
Figures measure_coupled(Workspace& workspace, const Mesh& mesh, const Spool& elements,
                        const Weights& weights);

}  // namespace rf
