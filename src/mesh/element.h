#pragma once

#include <array>
#include <cstdint>

#include "base/assert.h"
#include "base/ids.h"
#include "stream/record.h"

namespace rf {

// An element record is its own index and then the index of each node. Nodes may repeat.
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

inline constexpr std::uint8_t kUnknownDimension = 4;

struct ElementTraits {
  // These two go with an element to another format.
  Shape shape = Shape::unknown;
  std::int32_t region = 0;
  // Needed only for a shape that the enumeration does not name.
  std::uint8_t dimension = kUnknownDimension;
  // Under IdRules::separate_lists, which list holds the element: below ElementKind::kLists.
  std::uint8_t list = 0;
};

// An element's dimension and list, in one word. Files group their elements by these.
class ElementKind {
 public:
  static constexpr Word kLists = 32;
  static constexpr Word kCount = kLists * (kUnknownDimension + 1);

  constexpr explicit ElementKind(Word word) : word_(word % kCount) {}
  constexpr ElementKind(unsigned dimension, unsigned list) : ElementKind(dimension * kLists + list) {
    RF_ASSERT(dimension <= kUnknownDimension && list < kLists);
  }

  [[nodiscard]] constexpr Word word() const { return word_; }
  [[nodiscard]] constexpr Word dimension() const { return word_ / kLists; }

 private:
  Word word_;
};

using Point = std::array<double, 3>;

}  // namespace rf
