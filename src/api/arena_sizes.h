#pragma once

#include <algorithm>
#include <cstdint>

#include "mesh/element.h"

namespace rf::api {

// The busiest step needs about fifty stream buffers, each with a sector and a frame that holds the widest
// element. The tests order awkward meshes in exactly this much.
constexpr std::uint64_t least_arena(Word widest, Word sector_bytes) {
  constexpr std::uint64_t kBuffers = 52;
  constexpr std::uint64_t kLeastFrameBytes = 256;
  constexpr std::uint64_t kBesideBuffers = 4 << 10;
  const std::uint64_t frame_bytes =
      std::max<std::uint64_t>(working_words(widest) * sizeof(Word), kLeastFrameBytes);
  return kBuffers * (frame_bytes + sector_bytes) + kBesideBuffers;
}

// Room for a window of eight levels, if the front is a side or a face of a square or a cube of nodes, and for
// two bits a node.
constexpr std::uint64_t arena_for_window(Word node_count, unsigned dimension) {
  std::uint64_t side = 1;
  const auto front = [&] { return dimension == 3 ? side * side : side; };
  while (dimension != 1 && front() * side < node_count) ++side;
  // Tetrahedra are six to a node, and triangles two.
  const std::uint64_t bytes_for_node = dimension == 3 ? 530 : 180;
  return 8 * front() * bytes_for_node + node_count / 4;
}

}  // namespace rf::api
