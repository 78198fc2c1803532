#pragma once

#include "formats/exodus/outline.h"
#include "stream/spool.h"

// The element order map, `elem_map`, lists the positions of the elements in the order in which a frontal
// solver should take them. The elements of a block must stand together, so only the map can hold an order
// that goes from block to block and back.
namespace rf::exodus {

struct GivenOrder {
  // The rank of each element in the map, from 0. It is empty unless the map differs from the positions and
  // agrees with them within each block, as those do that refront writes. The ranks then serve as the ids.
  InversePermutation ranks;
  // Some programs keep labels there, which must move with their elements.
  bool holds_labels = false;
};

GivenOrder read_order_map(Walk& walk, const Outline& outline);

struct NewOrder {
  // The new position of each element, from 1.
  Spool positions;
  // The same positions, in the order of the ids.
  Spool map;
  bool is_by_position = true;
};

// `ids` has the new id of each element. Each block takes its elements in the order of those.
NewOrder place_elements(Workspace& workspace, const Outline& outline, Spool ids);

}  // namespace rf::exodus
