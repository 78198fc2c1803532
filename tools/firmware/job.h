#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/status.h"

namespace rf {

struct RecordJob {
  const char* input;
  const char* output;
  const char* node_key;
  const char* scratch;
  // The byte of that file at which scratch starts.
  std::uint64_t scratch_start = 0;
  // Whether to order as the library's `auto` does on a microcontroller, in place of Auda's levels.
  bool sweeps = false;
};

// Orders a record file as `refront renumber --method auda` does, unless it also sweeps, and prints its
// figures or its failure.
Code run(const RecordJob& job, std::span<std::byte> arena);

}  // namespace rf
