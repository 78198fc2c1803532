#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "mesh/element.h"

namespace rf::inp {

struct ElementType {
  // 0 if the name does not tell.
  unsigned node_count = 0;
  Shape shape = Shape::other;
};

// `name` is in capitals.
ElementType element_type(std::string_view name);

// The plainest type of a shape, for a mesh with coordinates of `dimension`. Empty if there is none.
std::string_view type_name(Shape shape, unsigned dimension);

// As IdMap::define_element takes it; empty where the orders agree.
std::span<const std::uint8_t> to_gmsh_order(Shape shape);

}  // namespace rf::inp
