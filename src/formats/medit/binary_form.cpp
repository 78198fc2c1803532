#include "formats/medit/binary_form.h"

#include <algorithm>
#include <array>

#include "formats/text/byte_order.h"

namespace rf::medit {
namespace {

// By code, as libMeshb 7 has them. Code 12 is Mmg's. Code 29 is left out, because libMeshb's
// SubDomainFromGeom has other columns than Bamg's, which is the one that the text files hold.
// clang-format off
constexpr auto kKeywords = std::to_array<std::string_view>({
    /* 0 */ "", "MeshVersionFormatted", "", "Dimension", "Vertices", "Edges", "Triangles", "Quadrilaterals",
        "Tetrahedra", "Prisms",
    /* 10 */ "Hexahedra", "", "RequiredTetrahedra", "Corners", "Ridges", "RequiredVertices", "RequiredEdges",
        "RequiredTriangles", "RequiredQuadrilaterals", "TangentAtEdgeVertices",
    /* 20 */ "NormalAtVertices", "NormalAtTriangleVertices", "NormalAtQuadrilateralVertices",
        "AngleOfCornerBound", "TrianglesP2", "EdgesP2", "SolAtPyramids", "QuadrilateralsQ2", "ISolAtPyramids",
        "",
    /* 30 */ "TetrahedraP2", "Fault_NearTri", "Fault_Inter", "HexahedraQ2", "ExtraVerticesAtEdges",
        "ExtraVerticesAtTriangles", "ExtraVerticesAtQuadrilaterals", "ExtraVerticesAtTetrahedra",
        "ExtraVerticesAtPrisms", "ExtraVerticesAtHexahedra",
    /* 40 */ "VerticesOnGeometricVertices", "VerticesOnGeometricEdges", "VerticesOnGeometricTriangles",
        "VerticesOnGeometricQuadrilaterals", "EdgesOnGeometricEdges", "Fault_FreeEdge", "Polyhedra",
        "Polygons", "Fault_Overlap", "Pyramids",
    /* 50 */ "BoundingBox", "", "PrivateTable", "Fault_BadShape", "End", "TrianglesOnGeometricTriangles",
        "TrianglesOnGeometricQuadrilaterals", "QuadrilateralsOnGeometricTriangles",
        "QuadrilateralsOnGeometricQuadrilaterals", "Tangents",
    /* 60 */ "Normals", "TangentAtVertices", "SolAtVertices", "SolAtEdges", "SolAtTriangles",
        "SolAtQuadrilaterals", "SolAtTetrahedra", "SolAtPrisms", "SolAtHexahedra", "DSolAtVertices",
    /* 70 */ "ISolAtVertices", "ISolAtEdges", "ISolAtTriangles", "ISolAtQuadrilaterals", "ISolAtTetrahedra",
        "ISolAtPrisms", "ISolAtHexahedra", "Iterations", "Time", "Fault_SmallTri",
    /* 80 */ "CoarseHexahedra", "Comments", "PeriodicVertices", "PeriodicEdges", "PeriodicTriangles",
        "PeriodicQuadrilaterals", "PrismsP2", "PyramidsP2", "QuadrilateralsQ3", "QuadrilateralsQ4",
    /* 90 */ "TrianglesP3", "TrianglesP4", "EdgesP3", "EdgesP4", "IRefGroups", "DRefGroups", "TetrahedraP3",
        "TetrahedraP4", "HexahedraQ3", "HexahedraQ4",
    /* 100 */ "PyramidsP3", "PyramidsP4", "PrismsP3", "PrismsP4", "HOSolAtEdgesP1", "HOSolAtEdgesP2",
        "HOSolAtEdgesP3", "HOSolAtTrianglesP1", "HOSolAtTrianglesP2", "HOSolAtTrianglesP3",
    /* 110 */ "HOSolAtQuadrilateralsQ1", "HOSolAtQuadrilateralsQ2", "HOSolAtQuadrilateralsQ3",
        "HOSolAtTetrahedraP1", "HOSolAtTetrahedraP2", "HOSolAtTetrahedraP3", "HOSolAtPyramidsP1",
        "HOSolAtPyramidsP2", "HOSolAtPyramidsP3", "HOSolAtPrismsP1",
    /* 120 */ "HOSolAtPrismsP2", "HOSolAtPrismsP3", "HOSolAtHexahedraQ1", "HOSolAtHexahedraQ2",
        "HOSolAtHexahedraQ3", "BezierBasis", "ByteFlow", "EdgesP2Ordering", "EdgesP3Ordering",
        "TrianglesP2Ordering",
    /* 130 */ "TrianglesP3Ordering", "QuadrilateralsQ2Ordering", "QuadrilateralsQ3Ordering",
        "TetrahedraP2Ordering", "TetrahedraP3Ordering", "PyramidsP2Ordering", "PyramidsP3Ordering",
        "PrismsP2Ordering", "PrismsP3Ordering", "HexahedraQ2Ordering",
    /* 140 */ "HexahedraQ3Ordering", "EdgesP1Ordering", "EdgesP4Ordering", "TrianglesP1Ordering",
        "TrianglesP4Ordering", "QuadrilateralsQ1Ordering", "QuadrilateralsQ4Ordering", "TetrahedraP1Ordering",
        "TetrahedraP4Ordering", "PyramidsP1Ordering",
    /* 150 */ "PyramidsP4Ordering", "PrismsP1Ordering", "PrismsP4Ordering", "HexahedraQ1Ordering",
        "HexahedraQ4Ordering", "FloatingPointPrecision", "HOSolAtEdgesP4", "HOSolAtTrianglesP4",
        "HOSolAtQuadrilateralsQ4", "HOSolAtTetrahedraP4",
    /* 160 */ "HOSolAtPyramidsP4", "HOSolAtPrismsP4", "HOSolAtHexahedraQ4", "HOSolAtEdgesP1NodesPositions",
        "HOSolAtEdgesP2NodesPositions", "HOSolAtEdgesP3NodesPositions", "HOSolAtEdgesP4NodesPositions",
        "HOSolAtTrianglesP1NodesPositions", "HOSolAtTrianglesP2NodesPositions",
        "HOSolAtTrianglesP3NodesPositions",
    /* 170 */ "HOSolAtTrianglesP4NodesPositions", "HOSolAtQuadrilateralsQ1NodesPositions",
        "HOSolAtQuadrilateralsQ2NodesPositions", "HOSolAtQuadrilateralsQ3NodesPositions",
        "HOSolAtQuadrilateralsQ4NodesPositions", "HOSolAtTetrahedraP1NodesPositions",
        "HOSolAtTetrahedraP2NodesPositions", "HOSolAtTetrahedraP3NodesPositions",
        "HOSolAtTetrahedraP4NodesPositions", "HOSolAtPyramidsP1NodesPositions",
    /* 180 */ "HOSolAtPyramidsP2NodesPositions", "HOSolAtPyramidsP3NodesPositions",
        "HOSolAtPyramidsP4NodesPositions", "HOSolAtPrismsP1NodesPositions", "HOSolAtPrismsP2NodesPositions",
        "HOSolAtPrismsP3NodesPositions", "HOSolAtPrismsP4NodesPositions", "HOSolAtHexahedraQ1NodesPositions",
        "HOSolAtHexahedraQ2NodesPositions", "HOSolAtHexahedraQ3NodesPositions",
    /* 190 */ "HOSolAtHexahedraQ4NodesPositions", "EdgesReferenceElement", "TriangleReferenceElement",
        "QuadrilateralReferenceElement", "TetrahedronReferenceElement", "PyramidReferenceElement",
        "PrismReferenceElement", "HexahedronReferenceElement", "BoundaryLayers", "ReferenceStrings",
    /* 200 */ "Prisms9", "Hexahedra12", "Quadrilaterals6", "BoundaryPolygonHeaders",
        "BoundaryPolygonVertices", "InnerPolygonHeaders", "InnerPolygonVertices", "PolyhedraHeaders",
        "PolyhedraFaces", "Domains",
    /* 210 */ "VerticesGID", "EdgesGID", "TrianglesGID", "QuadrilateralsGID", "TetrahedraGID", "PyramidsGID",
        "PrismsGID", "HexahedraGID", "SolAtBoundaryPolygons", "SolAtPolyhedra",
    /* 220 */ "VertexOnGeometryNode", "VertexOnGeometryEdge", "EdgeOnGeometryEdge", "VertexOnGeometryFace",
        "EdgeOnGeometryFace", "TriangleOnGeometryFace", "QuadrialteralOnGeometryFace", "MeshOnGeometry",
        "VerticesColour", "VerticesGrain",
    /* 230 */ "VertexGrainPartitions", "EdgeGrainPartitions", "TriangleGrainPartitions",
        "QuadrilateralGrainPartitions", "TetrahedronGrainPartitions", "PyramidGrainPartitions",
        "PrismGrainPartitions", "HexahedronGrainPartitions", "ColorPartitions", "TetrahedraColour",
    /* 240 */ "TetrahedraGrain",
});
// clang-format on

}  // namespace

std::optional<BinaryForm> binary_form_of(std::string_view head) {
  if (head.size() < kHeaderBytes) return std::nullopt;
  for (const bool big_endian : {false, true}) {
    const std::uint64_t version = integer_in(head.substr(kShortBytes, kShortBytes), big_endian);
    if (integer_in(head.substr(0, kShortBytes), big_endian) == 1 && version >= 1 && version <= 4)
      return BinaryForm(low_word(version), big_endian);
  }
  return std::nullopt;
}

std::string_view keyword_of_code(std::uint64_t code) {
  return code < kKeywords.size() ? kKeywords[low_word(code)] : std::string_view();
}

std::uint64_t code_of_keyword(std::string_view keyword) {
  return static_cast<std::uint64_t>(std::ranges::find(kKeywords, keyword) - kKeywords.begin());
}

}  // namespace rf::medit
