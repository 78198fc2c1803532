#pragma once

#include <array>
#include <cstdint>

#include "base/ids.h"
#include "stream/record.h"

namespace rf {

// An element record is its ElementIndex and then the NodeIndex of each node. Nodes may repeat.
inline Word element_index(Record element) { return element[0]; }
inline Words element_nodes(Record element) { return element.subspan(1); }

// The record size to fit for elements of up to `widest` nodes: steps keep up to two words for each node, and
// a few more beside them.
constexpr std::size_t working_words(Word widest) { return 2 * std::size_t{widest} + 16; }

// Gmsh's element type numbers name the shapes, since no other format has as many.
enum class Shape : Word {
  unknown = 0,
  line2 = 1,
  triangle3 = 2,
  quadrilateral4 = 3,
  tetrahedron4 = 4,
  hexahedron8 = 5,
  prism6 = 6,
  pyramid5 = 7,
  line3 = 8,
  triangle6 = 9,
  quadrilateral9 = 10,
  tetrahedron10 = 11,
  hexahedron27 = 12,
  prism18 = 13,
  pyramid14 = 14,
  point = 15,
  quadrilateral8 = 16,
  hexahedron20 = 17,
  prism15 = 18,
  pyramid13 = 19,
  // None of Gmsh's, or not in its node order. Unlike `unknown`, it must not be guessed from the node count.
  other = 0xFFFF,
};

// What an element keeps when it moves to another format.
struct ElementTraits {
  Shape shape = Shape::unknown;
  std::int32_t region = 0;
};

using Point = std::array<double, 3>;

}  // namespace rf
