#pragma once

#include "formats/exodus/order_map.h"

namespace rf::exodus {

// What the IdMap has answered for the nodes and the elements, in the order of the file. All is empty in a
// walk that writes nothing.
struct Answers {
  Spool of_nodes;
  Spool of_elements;
  // A record for each element, with its row of the connectivity, where the answers take the place of the
  // nodes.
  Spool connectivity;
  // Where each block starts in that, and how many words it has there.
  struct Extent {
    ScratchAddress start;
    std::uint64_t words = 0;
  };
  Buffer<Extent> extents;
};

// Defines all the nodes and elements. An element's id is its position, unless `order` has ranks.
Answers define_mesh(Walk& walk, const Outline& outline, const GivenOrder& order);

}  // namespace rf::exodus
