#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "mesh/element.h"

namespace rf::exodus {

// The shape and the dimension of a block's elements. `type` is its `elem_type`, and `space` the number of the
// mesh's coordinates.
ElementTraits traits_of(std::string_view type, std::size_t node_count, std::uint64_t space);

// How many of the `width` numbers in an element's row are nodes. As libMesh reads a spline element whose row
// is longer than a quadratic one needs, the second half are the numbers of its extraction vectors.
std::size_t nodes_in_row(std::string_view type, std::size_t width);

// The `elem_type` to write. Empty if Exodus has none for the shape.
std::string_view type_of(Shape shape, unsigned space);

// As IdMap::define_element takes it; empty where the orders agree.
std::span<const std::uint8_t> to_gmsh_order(Shape shape);

}  // namespace rf::exodus
