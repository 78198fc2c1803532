#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "mesh/element.h"

namespace rf::nastran {

// Nastran's own limit, which is also what a small field holds.
constexpr std::uint64_t kLargestId = 99'999'999;

enum class Role : std::uint8_t {
  // These are read field by field.
  grid,
  grid_defaults,
  scalar_points,
  sequence,
  element,
  spring,         // An element between two pairs of a point and its component; either may be the ground.
  scalar_spring,  // The same between scalar points, which have no components.
  rigid,          // A coupling whose grids stand side by side.
  rbe1,
  rbe2,
  rbe3,
  rspline,
  mpc,
  // These are known by name alone.
  contact,
  superelement,
  unconnected,
  unknown,
};

constexpr bool is_read(Role role) { return role < Role::contact; }

// Data fields count from 0, which is Nastran's field 2, and run on through the continuations.
struct CardType {
  std::string_view name;
  Role role = Role::unknown;
  // The fields of the grids. All but the first `required` may be blank.
  std::uint8_t first = 0;
  std::uint8_t count = 0;
  std::uint8_t required = 0;
  // With the required grids alone, and with all of them.
  Shape plain = Shape::unknown;
  Shape full = Shape::unknown;
};

CardType card_type(std::string_view name);
// The usual card for a shape, or null.
const CardType* card_for(Shape shape);
// As IdMap::define_element takes it; empty where the two orders agree.
std::span<const std::uint8_t> to_gmsh_order(Shape shape);

}  // namespace rf::nastran
