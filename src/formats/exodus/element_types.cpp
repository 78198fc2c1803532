#include "formats/exodus/element_types.h"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text/text_parts.h"
#include "mesh/shapes.h"

namespace rf::exodus {
namespace {

struct NamedShape {
  Shape shape;
  std::string_view type;
  // If it differs, the name of a surface element in space.
  std::string_view type_in_space = {};
};

constexpr auto kShapes = std::to_array<NamedShape>({
    {Shape::point, "SPHERE"},
    {Shape::line2, "BAR2"},
    {Shape::line3, "BEAM3"},
    {Shape::triangle3, "TRI3"},
    {Shape::triangle6, "TRI6"},
    {Shape::quadrilateral4, "QUAD4", "SHELL4"},
    {Shape::quadrilateral8, "QUAD8", "SHELL8"},
    {Shape::quadrilateral9, "QUAD9", "SHELL9"},
    {Shape::tetrahedron4, "TETRA"},
    {Shape::tetrahedron10, "TETRA10"},
    {Shape::pyramid5, "PYRAMID"},
    {Shape::pyramid13, "PYRAMID13"},
    {Shape::pyramid14, "PYRAMID14"},
    {Shape::prism6, "WEDGE"},
    {Shape::prism15, "WEDGE15"},
    {Shape::prism18, "WEDGE18"},
    {Shape::hexahedron8, "HEX8"},
    {Shape::hexahedron20, "HEX20"},
    {Shape::hexahedron27, "HEX27"},
});

// The Exodus library tells a type by its first three letters, and takes several names for some.
struct Family {
  std::string_view letters;
  std::uint8_t dimension;
  // How the types of its shapes start in kShapes.
  std::string_view own_letters;
};

constexpr auto kFamilies = std::to_array<Family>({
    {"CIR", 0, "SPH"},
    {"SPH", 0, "SPH"},
    {"BEA", 1, "B"},
    {"BAR", 1, "B"},
    {"TRU", 1, "B"},
    {"EDG", 1, "B"},
    {"TRI", 2, "TRI"},
    {"QUA", 2, "QUA"},
    {"TET", 3, "TET"},
    {"PYR", 3, "PYR"},
    {"WED", 3, "WED"},
    {"HEX", 3, "HEX"},
});

// A shell of two or three nodes is a line in the plane, and one of three or six is a triangle in space.
std::string_view family_of_shell(std::size_t node_count, std::uint64_t space) {
  if (node_count == 2 || (node_count == 3 && space < 3)) return "BAR";
  return node_count == 3 || node_count == 6 ? "TRI" : "QUA";
}

}  // namespace

ElementTraits traits_of(std::string_view type, std::size_t node_count, std::uint64_t space) {
  if (starts_with_letters(type, "SHE")) type = family_of_shell(node_count, space);
  if (starts_with_letters(type, "NSIDED")) return {.shape = Shape::other, .dimension = 2};
  if (starts_with_letters(type, "NFACED")) return {.shape = Shape::other, .dimension = 3};
  const auto* family = std::ranges::find_if(
      kFamilies, [&](const Family& one) { return starts_with_letters(type, one.letters); });
  if (family == kFamilies.end()) return {.shape = Shape::other};
  const auto* named = std::ranges::find_if(kShapes, [&](const NamedShape& one) {
    return one.type.starts_with(family->own_letters) && shape_node_count(one.shape) == node_count;
  });
  return {.shape = named != kShapes.end() ? named->shape : Shape::other, .dimension = family->dimension};
}

std::size_t nodes_in_row(std::string_view type, std::size_t width) {
  using Spline = std::pair<std::string_view, std::size_t>;
  constexpr auto kQuadraticSplines = std::to_array<Spline>({{"BEX_CURVE", 3},
                                                            {"BEX_TRIANGLE", 6},
                                                            {"BEX_QUAD", 9},
                                                            {"BEX_TETRA", 10},
                                                            {"BEX_WEDGE", 18},
                                                            {"BEX_HEX", 27}});
  const auto has_vectors = [&](const Spline& spline) {
    return starts_with_letters(type, spline.first) && width > spline.second;
  };
  return std::ranges::any_of(kQuadraticSplines, has_vectors) ? width / 2 : width;
}

std::string_view type_of(Shape shape, unsigned space) {
  const auto* named = std::ranges::find(kShapes, shape, &NamedShape::shape);
  if (named == kShapes.end()) return {};
  return space == 3 && !named->type_in_space.empty() ? named->type_in_space : named->type;
}

// From the edges and faces of the elements in the IOSS library, beside the reference elements of Gmsh.
std::span<const std::uint8_t> to_gmsh_order(Shape shape) {
  static constexpr std::array<std::uint8_t, 10> kTetrahedron{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
  static constexpr std::array<std::uint8_t, 14> kPyramid{0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12, 13};
  static constexpr std::array<std::uint8_t, 18> kPrism{0, 1,  2,  3,  4,  5,  6,  8,  9,
                                                       7, 10, 11, 12, 14, 13, 15, 17, 16};
  static constexpr std::array<std::uint8_t, 27> kHexahedron{
      0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 9, 13, 10, 14, 15, 16, 19, 17, 18, 21, 25, 23, 24, 26, 22, 20};
  const std::size_t count = shape_node_count(shape);
  if (shape == Shape::tetrahedron10) return kTetrahedron;
  if (shape == Shape::pyramid13 || shape == Shape::pyramid14) return std::span(kPyramid).first(count);
  if (shape == Shape::prism15 || shape == Shape::prism18) return std::span(kPrism).first(count);
  if (shape == Shape::hexahedron20 || shape == Shape::hexahedron27)
    return std::span(kHexahedron).first(count);
  return {};
}

}  // namespace rf::exodus
