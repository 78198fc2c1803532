#include "jobs/report/view.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "mesh/element.h"

namespace rf::page {
namespace {

// The directions right, down and towards the eye.
using Axes = std::array<Point, 3>;

constexpr Axes kWorld{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
// The views that show a flat mesh face on, indexed by the axis along which it is flat.
constexpr std::array<Axes, 3> kFaceOn{{{{{0, 1, 0}, {0, 0, -1}}},  //
                                       {{{1, 0, 0}, {0, 0, -1}}},
                                       {{{1, 0, 0}, {0, -1, 0}}}}};
// The view of any other mesh: the eye is turned by 30 degrees, and raised by as many.
constexpr Axes kOblique{{{0.866, 0.5, 0}, {0.25, -0.433, -0.866}, {0.433, -0.75, 0.5}}};

template <class Visit>
void for_each_point(Workspace& workspace, const Spool& points, const Axes& axes, Visit visit) {
  for (Reader reader(workspace, points); !reader.done();) {
    Point point{};
    for (double& coordinate : point) coordinate = std::bit_cast<float>(reader.pop());
    const auto along = [&](const Point& axis) {
      return std::inner_product(axis.begin(), axis.end(), point.begin(), 0.0);
    };
    visit(Point{along(axes[0]), along(axes[1]), along(axes[2])});
  }
}

struct Box {
  Point low;
  Point size;
};

Box box_around(Workspace& workspace, const Spool& points, const Axes& axes) {
  constexpr double kFar = std::numeric_limits<float>::max();
  Point low{kFar, kFar, kFar};
  Point high{-kFar, -kFar, -kFar};
  for_each_point(workspace, points, axes, [&](const Point& point) {
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  });
  return {low, {high[0] - low[0], high[1] - low[1], high[2] - low[2]}};
}

const Axes& axes_for(const Point& size) {
  constexpr double kFlat = 1e-6;
  for (std::size_t axis = size.size(); axis-- != 0;) {
    if (size[axis] <= kFlat * std::ranges::max(size)) return kFaceOn[axis];
  }
  return kOblique;
}

}  // namespace

View view_of(Workspace& workspace, const Spool& points) {
  const Axes& axes = axes_for(box_around(workspace, points, kWorld).size);
  const Box box = box_around(workspace, points, axes);
  const double longer = std::max(box.size[0], box.size[1]);
  if (longer <= 0) return {};
  const auto steps = [&](double length) {
    return static_cast<Word>(std::lround(std::clamp<double>(length / longer * View::kSteps, 0, kMaxCount)));
  };

  Writer places(workspace);
  Writer depths(workspace);
  for_each_point(workspace, points, axes, [&](const Point& point) {
    places.push(steps(point[0] - box.low[0]) << 16 | steps(point[1] - box.low[1]));
    if (box.size[2] > 0) depths.push(steps(point[2] - box.low[2]));
  });
  return {places.finish(), depths.finish(), steps(box.size[0]), steps(box.size[1]), steps(box.size[2])};
}

}  // namespace rf::page
