#pragma once

#include <cstdint>

#include "mesh/numbering.h"
#include "mesh/runs.h"

namespace rf {

// What a scan keeps of the text that lists the elements. With it, a rewrite can print them from an Assembly,
// and need neither read nor sort them again.
struct ElementRows {
  // For each element, what its row holds besides the ids. Empty if the rows cannot be printed from that.
  Runs patterns;
  // The size of the text.
  std::uint64_t bytes = 0;
  std::uint64_t lines = 0;
};

struct AssemblyAndRows {
  // It has its assembly.
  Numbering numbering;
  ElementRows rows;
};

}  // namespace rf
