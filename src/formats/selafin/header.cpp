#include "formats/selafin/header.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "formats/text/text.h"

namespace rf::selafin {
namespace {

// Places in IPARAM, from 0.
enum Parameter : std::uint8_t { kOriginX = 2, kOriginY = 3, kPlanes = 6, kInterfaceNodes = 8, kHasDate = 9 };

constexpr std::size_t kDateIntegers = 6;

template <std::size_t kCount>
std::array<Word, kCount> copy_integers(Records& records, std::string_view what) {
  std::array<Word, kCount> integers{};
  records.open(kCount * kIntegerBytes, what);
  for (Word& integer : integers) integer = records.copy_integer();
  records.close();
  return integers;
}

// The places of the first variables that have these meanings.
struct Heights {
  std::optional<std::uint64_t> bottom;
  std::optional<std::uint64_t> elevation;
};

// TELEMAC names its variables in English or in French.
Heights walk_names(Workspace& workspace, Records& records, Header& header) {
  Heights heights;
  for (std::uint64_t at = 0; at < header.variables && workspace.ok(); ++at) {
    records.open(kVariableBytes, "a variable's name");
    const std::string_view name = trimmed(records.copy(kVariableBytes).substr(0, kNameBytes));
    if (!heights.bottom && (name == "BOTTOM" || name == "FOND")) heights.bottom = at;
    if (!heights.elevation && (name == "ELEVATION Z" || name == "COTE Z")) heights.elevation = at;
    if (name.starts_with('F') && name.find("PT2D") != std::string_view::npos) header.holds_spectra = true;
    records.close();
  }
  return heights;
}

}  // namespace

Header walk_header(Workspace& workspace, Records& records) {
  Header header;
  records.open(kTitleBytes, "a Selafin title");
  records.copy(kTitleBytes);
  records.close();
  const auto [linear, quadratic] = copy_integers<2>(records, "the numbers of variables");
  header.variables = std::uint64_t{linear} + quadratic;
  const Heights heights = walk_names(workspace, records, header);

  const auto parameters = copy_integers<kParameters>(records, "the parameters");
  header.interface_nodes = parameters[kInterfaceNodes];
  header.has_origin = parameters[kOriginX] != 0 || parameters[kOriginY] != 0;
  if (parameters[kHasDate] != 0) copy_integers<kDateIntegers>(records, "the date");

  const auto [elements, nodes, corners, stated_planes] = copy_integers<4>(records, "the counts");
  header.elements = elements;
  header.nodes = nodes;
  header.corners = corners;
  // Triangles are a plane mesh whatever the parameter says. Some files of prisms have their planes among the
  // counts.
  if (corners != kTriangleCorners) header.planes = std::max<Word>(parameters[kPlanes], 1);
  if (header.has_prisms() && header.planes == 1) header.planes = std::max<Word>(stated_planes, 1);
  header.height = header.has_prisms() ? heights.elevation : heights.bottom;
  header.holds_spectra = header.holds_spectra && corners == kQuadrilateralCorners;
  return header;
}

Status check_header(Workspace& workspace, const Header& header) {
  if (header.nodes > kMaxCount || header.elements > kMaxCount)
    return workspace.reject("a count of nodes or elements is negative, or above the limit of ", kMaxCount);
  if (header.corners != kTriangleCorners && header.corners != kQuadrilateralCorners && !header.has_prisms()) {
    return workspace.reject("the elements have ", header.corners,
                            " nodes each; a mesh has triangles, quadrilaterals or prisms");
  }
  if (!header.has_prisms()) {
    if (header.planes == 1) return workspace.status();
    return workspace.reject("the file has tetrahedra in ", header.planes,
                            " planes; a 3D mesh must have prisms");
  }
  if (header.planes > 1 && header.nodes != 0 && header.nodes % header.planes == 0 &&
      header.elements % header.layers() == 0) {
    return workspace.status();
  }
  return workspace.reject(header.nodes, " nodes and ", header.elements, " prisms do not make up ",
                          header.planes, " equal planes with layers between them");
}

}  // namespace rf::selafin
