#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "formats/format.h"

// The generic mesh of SMS, which HYDRO_AS, BASEMENT, TUFLOW FV and SRH-2D read.
namespace rf::sms_2dm {

struct ElementCard {
  std::string_view name;
  Shape shape;
  // As IdMap::define_element takes it. A quadratic card goes round the element, corners and midsides in turn.
  std::span<const std::uint8_t> to_gmsh = {};
};

inline constexpr std::array<std::uint8_t, 3> kLineOrder{0, 2, 1};
inline constexpr std::array<std::uint8_t, 6> kTriangleOrder{0, 2, 4, 1, 3, 5};
inline constexpr std::array<std::uint8_t, 9> kQuadrilateralOrder{0, 2, 4, 6, 1, 3, 5, 7, 8};
inline constexpr std::array<ElementCard, 7> kElementCards{{
    {"E3T", Shape::triangle3},
    {"E4Q", Shape::quadrilateral4},
    {"E2L", Shape::line2},
    {"E3L", Shape::line3, kLineOrder},
    {"E6T", Shape::triangle6, kTriangleOrder},
    {"E8Q", Shape::quadrilateral8, std::span(kQuadrilateralOrder).first(8)},
    {"E9Q", Shape::quadrilateral9, kQuadrilateralOrder},
}};

Status write_mesh(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::sms_2dm
