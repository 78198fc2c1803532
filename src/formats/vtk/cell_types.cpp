#include "formats/vtk/cell_types.h"

#include <algorithm>
#include <array>

#include "formats/text/text.h"
#include "mesh/shapes.h"

namespace rf::vtk {
namespace {

constexpr std::array<std::uint8_t, 4> kPixel{0, 1, 3, 2};
constexpr std::array<std::uint8_t, 8> kVoxel{0, 1, 3, 2, 4, 5, 7, 6};
constexpr std::array<std::uint8_t, 6> kWedge{0, 2, 1, 3, 5, 4};
constexpr std::array<std::uint8_t, 10> kTetrahedron10{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
constexpr std::array<std::uint8_t, 27> kHexahedron27{0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 16, 9,  17, 10,
                                                     18, 19, 12, 15, 13, 14, 24, 22, 20, 21, 23, 25, 26};
constexpr std::array<std::uint8_t, 18> kWedge18{0, 1, 2, 3, 4, 5, 6, 8, 12, 7, 13, 14, 9, 11, 10, 15, 17, 16};
constexpr std::array<std::uint8_t, 13> kPyramid13{0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12};

// The first entry with a shape is the one to write.
constexpr std::array<CellType, 20> kFixedTypes{{
    {1, Shape::point, {}},
    {3, Shape::line2, {}},
    {5, Shape::triangle3, {}},
    {9, Shape::quadrilateral4, {}},
    {8, Shape::quadrilateral4, kPixel},
    {10, Shape::tetrahedron4, {}},
    {12, Shape::hexahedron8, {}},
    {11, Shape::hexahedron8, kVoxel},
    {13, Shape::prism6, kWedge},
    {14, Shape::pyramid5, {}},
    {21, Shape::line3, {}},
    {22, Shape::triangle6, {}},
    {23, Shape::quadrilateral8, {}},
    {24, Shape::tetrahedron10, kTetrahedron10},
    {25, Shape::hexahedron20, std::span(kHexahedron27).first(20)},
    {26, Shape::prism15, std::span(kWedge18).first(15)},
    {27, Shape::pyramid13, kPyramid13},
    {28, Shape::quadrilateral9, {}},
    {29, Shape::hexahedron27, kHexahedron27},
    {32, Shape::prism18, kWedge18},
}};

// A type of any size that, at one size, is a fixed type. The quadratic Lagrange hexahedron is left out
// because its node order depends on the version of the file.
struct Equivalent {
  std::uint8_t number;
  std::uint8_t node_count;
  std::uint8_t fixed;
};

constexpr std::array<Equivalent, 16> kEquivalents{{
    {kPolyVertex, 1, 1},
    {kPolyLine, 2, 3},
    {kTriangleStrip, 3, 5},
    {kPolygon, 3, 5},
    {kPolygon, 4, 9},
    {68, 2, 3},
    {68, 3, 21},
    {69, 3, 5},
    {69, 6, 22},
    {70, 4, 9},
    {70, 9, 28},
    {71, 4, 10},
    {71, 10, 24},
    {72, 8, 12},
    {73, 6, 13},
    {73, 18, 32},
}};

// The dimension of each type by its number, as vtkCell::GetCellDimension gives it in VTK 9.1. A dot marks a
// number that has no cell class.
constexpr std::string_view kDimensions =
    ".001122222"
    "3333333..."
    ".122333323"
    "23332123.."
    ".33......."
    ".........."
    "........12"
    "2333.12233"
    "3";

std::uint8_t dimension_of(std::uint64_t number) {
  const char digit = number < kDimensions.size() ? kDimensions[low_word(number)] : '.';
  return digit == '.' ? kUnknownDimension : static_cast<std::uint8_t>(digit - '0');
}

CellType fixed_type(std::uint64_t number) {
  const auto* found = std::ranges::find(kFixedTypes, number, &CellType::number);
  return found == kFixedTypes.end() ? CellType{} : *found;
}

}  // namespace

bool names_regions(std::string_view name) {
  constexpr std::array<std::string_view, 7> kNames{"region", "MaterialID",    "CellEntityIds", "material",
                                                   "mat_id", "gmsh:physical", "medit:ref"};
  return std::ranges::any_of(kNames, [&](std::string_view known) { return same_letters(known, name); });
}

std::size_t node_count_of(std::uint64_t number) { return shape_node_count(fixed_type(number).shape); }

CellType cell_type(std::uint64_t number, std::size_t node_count) {
  CellType type = fixed_type(number);
  for (const Equivalent& equivalent : kEquivalents) {
    if (equivalent.number == number && equivalent.node_count == node_count)
      type = fixed_type(equivalent.fixed);
  }
  if (shape_node_count(type.shape) != node_count) type = {};
  type.number = static_cast<std::uint8_t>(number);
  type.dimension = dimension_of(number);
  return type;
}

CellType cell_type_for(Shape shape) {
  const auto* found = std::ranges::find(kFixedTypes, shape, &CellType::shape);
  return found == kFixedTypes.end() ? CellType{} : *found;
}

}  // namespace rf::vtk
