#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "formats/selafin/records.h"

namespace rf::selafin {

// A variable has a name, and then a unit of the same length.
inline constexpr std::size_t kNameBytes = 16;
inline constexpr std::size_t kVariableBytes = 2 * kNameBytes;
inline constexpr std::size_t kParameters = 10;
inline constexpr std::uint64_t kFirstVariableOffset = with_marks(kTitleBytes) + with_marks(2 * kIntegerBytes);

inline constexpr Word kTriangleCorners = 3;
inline constexpr Word kQuadrilateralCorners = 4;
inline constexpr Word kPrismCorners = 6;

// The records before the connectivity.
struct Header {
  [[nodiscard]] bool has_prisms() const { return corners == kPrismCorners; }
  // A 2D file is one plane of nodes and one layer of elements.
  [[nodiscard]] Word layers() const { return planes > 1 ? planes - 1 : 1; }
  [[nodiscard]] Word nodes_in_plane() const { return nodes / planes; }
  [[nodiscard]] Word elements_in_layer() const { return elements / layers(); }
  [[nodiscard]] Word corners_in_plane() const { return has_prisms() ? kTriangleCorners : corners; }

  std::uint64_t variables = 0;
  // The variable that gives the third coordinate: the bottom in 2D, and the elevation in 3D.
  std::optional<std::uint64_t> height;
  Word elements = 0;
  Word nodes = 0;
  Word corners = 0;
  Word planes = 1;
  // Not 0 in one part of a split mesh.
  Word interface_nodes = 0;
  bool has_origin = false;
  // TOMAWAC's spectra, whose nodes stand for frequencies and directions.
  bool holds_spectra = false;
};

// Rejects only damaged records, and not what they say.
Header walk_header(Workspace& workspace, Records& records);
// Rejects a header that is not that of a mesh which can be walked.
Status check_header(Workspace& workspace, const Header& header);

}  // namespace rf::selafin
