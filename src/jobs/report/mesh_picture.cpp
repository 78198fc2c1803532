#include "jobs/report/mesh_picture.h"

#include <algorithm>
#include <cmath>

#include "jobs/report/canvas.h"
#include "jobs/report/view.h"
#include "mesh/mesh.h"

namespace rf::page {
namespace {

// Even if nothing compresses, two such pictures and the patterns stay under 2 MB.
constexpr std::size_t kMostPixels = 500'000;
constexpr double kLongestSide = 1600;

// Draws an element without knowing its shape, which few formats give. Its corners are among its first eight
// nodes, so all the triangles between those cover its hull. Further nodes add a fan, as a polygon needs.
template <class VertexAt>
void draw_element(Canvas& canvas, std::size_t count, VertexAt vertex_at) {
  std::array<Canvas::Vertex, 8> corners{};
  const std::size_t corner_count = std::min(count, corners.size());
  for (std::size_t at = 0; at < corner_count; ++at) corners[at] = vertex_at(at);
  for (std::size_t c = 2; c < corner_count; ++c) {
    for (std::size_t b = 1; b < c; ++b) {
      for (std::size_t a = 0; a < b; ++a) canvas.triangle(corners[a], corners[b], corners[c]);
    }
  }
  for (std::size_t at = corner_count; at < count; ++at)
    canvas.triangle(corners[0], vertex_at(at - 1), vertex_at(at));

  // Beams have no area, and are drawn as lines. Three nodes in a straight line are a quadratic beam.
  constexpr double kStraight = 1.001;
  const auto length = [&](std::size_t from, std::size_t to) {
    return std::hypot(corners[to].x - corners[from].x, corners[to].y - corners[from].y,
                      corners[to].z - corners[from].z);
  };
  if (count == 3) {
    const std::array sides{length(0, 1), length(1, 2), length(0, 2)};
    if (sides[0] + sides[1] + sides[2] > 2 * kStraight * std::ranges::max(sides)) return;
  }
  for (std::size_t at = 0; count <= 3 && at < count; ++at) canvas.line(corners[0], corners[at]);
}

}  // namespace

std::array<Image, 2> draw_mesh(Workspace& workspace, const ElementFile& elements,
                               const ElementFile& renumbered, const Spool& points) {
  const View view = view_of(workspace, points);
  if (view.places.empty() || elements.empty()) return {};
  const bool solid = !view.depths.empty();
  ElementFile placed = with_nodes_renamed(workspace, elements, view.places);
  Spool deepened = solid ? with_nodes_renamed(workspace, elements, view.depths) : Spool();
  Reader places(workspace, std::move(placed));
  Reader depths(workspace, std::move(deepened));
  Reader new_elements(workspace, renumbered);

  // A fifth of the memory is left over, since the picture's width and height are rounded up.
  const auto pixels =
      static_cast<double>(std::min(kMostPixels, workspace.spare() / Canvas::kBytesPerPixel * 4 / 5));
  const double scale = std::min(std::sqrt(pixels / ((view.width + 1.0) * (view.height + 1.0))),
                                std::min(kLongestSide, pixels / 8) / View::kSteps);
  Canvas canvas(workspace, static_cast<Word>(view.width * scale) + 1,
                static_cast<Word>(view.height * scale) + 1, view.depth * scale);
  if (!workspace.ok()) return {};

  Record place;
  Record depth;
  for (Record now; new_elements.next(now) && places.next(place) && (!solid || depths.next(depth));) {
    canvas.begin_element(element_index(place), element_index(now), low_word(elements.records()));
    draw_element(canvas, element_nodes(place).size(), [&](std::size_t at) {
      const Word both = element_nodes(place)[at];
      return Canvas::Vertex{(both >> 16) * scale, (both & 0xFFFF) * scale,
                            solid ? element_nodes(depth)[at] * scale : 0};
    });
  }
  return canvas.finish();
}

}  // namespace rf::page
