#include "formats/medit/keywords.h"

#include "formats/text/text.h"

namespace rf::medit {
namespace {

// From libMeshb 7, Mmg 5 and the Bamg of FreeFEM 4.
constexpr std::array kTables{
    Table{"MeshVersionFormatted", "!n"},
    Table{"AngleOfCornerBound", "!r"},
    Table{"MaximalAngleOfCorner", "!r"},
    Table{"FloatingPointPrecision", "!n"},
    Table{"BezierBasis", "!n"},
    Table{"Time", "!r"},
    Table{"Iterations", "!n"},
    // A flow solver's state, as the solutions among Mmg's examples have it.
    Table{"CFL", "!r"},
    Table{"Model", "!n"},
    Table{"Nvar", "!n"},
    Table{"NvarPhys", "!n"},
    Table{"Residu", "~"},
    Table{"EdgesReferenceElement", "~"},
    Table{"TriangleReferenceElement", "~"},
    Table{"QuadrilateralReferenceElement", "~"},
    Table{"TetrahedronReferenceElement", "~"},
    Table{"PyramidReferenceElement", "~"},
    Table{"PrismReferenceElement", "~"},
    Table{"HexahedronReferenceElement", "~"},
    // The bytes of a CAD model.
    Table{"ByteFlow", "~"},
    Table{"Comments", "l"},
    Table{"ReferenceStrings", "l"},
    Table{"hVertices", "=r"},
    Table{"MetricVertices", "=rrr"},
    Table{"h1h2VpVertices", "=rrrr"},
    Table{"BoundingBox", "!*rr"},
    Table{"Identifier", "!s"},
    Table{"Geometry", "!s"},
    Table{"Normals", "*r"},
    Table{"Tangents", "*r"},
    Table{"Corners", "v"},
    Table{"RequiredVertices", "v"},
    Table{"ParallelVertices", "v"},
    Table{"PeriodicVertices", "vv"},
    Table{"NormalAtVertices", "vn"},
    Table{"TangentAtVertices", "vn"},
    Table{"VertexOnGeometricVertex", "vn"},
    Table{"VertexOnGeometricEdge", "vnr"},
    Table{"VerticesOnGeometricVertices", "vn"},
    Table{"VerticesOnGeometricEdges", "vnrr"},
    Table{"VerticesOnGeometricTriangles", "vnrrr"},
    Table{"VerticesOnGeometricQuadrilaterals", "vnrrr"},
    Table{"Ridges", "e", "Edges"},
    Table{"RequiredEdges", "e", "Edges"},
    Table{"PeriodicEdges", "ee", "Edges"},
    Table{"TangentAtEdgeVertices", "enn", "Edges"},
    Table{"EdgeOnGeometricEdge", "en", "Edges"},
    Table{"EdgesOnGeometricEdges", "en", "Edges"},
    Table{"ParallelEdges", "e", "Edges"},
    Table{"TangentAtEdges", "enrr", "Edges"},
    Table{"EdgesTangence", "enrr", "Edges"},
    Table{"TrianglesOnGeometricTriangles", "en", "Triangles"},
    Table{"TrianglesOnGeometricQuadrilaterals", "en", "Triangles"},
    Table{"RequiredTriangles", "e", "Triangles"},
    Table{"ParallelTriangles", "e", "Triangles"},
    Table{"PeriodicTriangles", "ee", "Triangles"},
    Table{"NormalAtTriangleVertices", "enn", "Triangles"},
    Table{"RequiredQuadrilaterals", "e", "Quadrilaterals"},
    Table{"PeriodicQuadrilaterals", "ee", "Quadrilaterals"},
    Table{"ParallelQuadrilaterals", "e", "Quadrilaterals"},
    Table{"QuadrilateralsOnGeometricTriangles", "en", "Quadrilaterals"},
    Table{"QuadrilateralsOnGeometricQuadrilaterals", "en", "Quadrilaterals"},
    Table{"RequiredTetrahedra", "e", "Tetrahedra"},
    Table{"ParallelTetrahedra", "e", "Tetrahedra"},
    Table{"CoarseHexahedra", "e", "Hexahedra"},
    // The first column of these says what the second counts: 2 is for edges and 3 for triangles.
    Table{"SubDomain", "nenn"},
    Table{"SubDomainFromMesh", "nenn", "Triangles"},
    Table{"SubDomainFromGeom", "nnnn"},
};

}  // namespace

constexpr std::array<Kind, kKindCount> kKinds{{
    {"Edges", 2, Shape::line2},
    {"EdgesP2", 3, Shape::line3, 1, "021"},
    {"EdgesP3", 4, Shape::other, 1},
    {"EdgesP4", 5, Shape::other, 1},
    {"Triangles", 3, Shape::triangle3},
    {"TrianglesP2", 6, Shape::triangle6, 3, "200020002110011101"},
    {"TrianglesP3", 10, Shape::other, 3},
    {"TrianglesP4", 15, Shape::other, 3},
    {"Quadrilaterals", 4, Shape::quadrilateral4},
    {"QuadrilateralsQ2", 9, Shape::quadrilateral9, 2, "002022021021120111"},
    {"QuadrilateralsQ3", 16, Shape::other, 2},
    {"QuadrilateralsQ4", 25, Shape::other, 2},
    {"Tetrahedra", 4, Shape::tetrahedron4},
    {"TetrahedraP2", 10, Shape::tetrahedron10, 4, "2000020000200002110001101010100101010011"},
    {"TetrahedraP3", 20, Shape::other, 4},
    {"TetrahedraP4", 35, Shape::other, 4},
    {"Pyramids", 5, Shape::pyramid5},
    {"PyramidsP2", 14, Shape::other, 3},
    {"PyramidsP3", 30, Shape::other, 3},
    {"PyramidsP4", 55, Shape::other, 3},
    {"Prisms", 6, Shape::prism6},
    {"PrismsP2", 18, Shape::other, 4},
    {"PrismsP3", 40, Shape::other, 4},
    {"PrismsP4", 75, Shape::other, 4},
    {"Hexahedra", 8, Shape::hexahedron8},
    {"HexahedraQ2", 27, Shape::other, 3},
    {"HexahedraQ3", 64, Shape::other, 3},
    {"HexahedraQ4", kMostElementNodes, Shape::other, 3},
}};

std::optional<std::size_t> find_kind(std::string_view keyword) {
  if (same_letters(keyword, "Pentahedra")) keyword = "Prisms";
  for (std::size_t at = 0; at < kKinds.size(); ++at) {
    if (same_letters(kKinds[at].keyword, keyword)) return at;
  }
  return std::nullopt;
}

std::span<const std::uint8_t> to_gmsh_order(Shape shape) {
  static constexpr std::array<std::uint8_t, 10> kTetrahedron{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
  if (shape == Shape::tetrahedron10) return kTetrahedron;
  return {};
}

const Table* find_table(std::string_view keyword) {
  for (const Table& table : kTables) {
    if (same_letters(table.keyword, keyword)) return &table;
  }
  return nullptr;
}

}  // namespace rf::medit
