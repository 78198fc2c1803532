#include "pipeline/rough_points.h"

#include <bit>
#include <optional>
#include <utility>

#include "pipeline/node_lists.h"

namespace rf {
namespace {

Spool roughened(Workspace& workspace, const Spool& exact) {
  Writer rough(workspace);
  std::optional<Point> origin;
  for (Reader reader(workspace, exact); !reader.done();) {
    Point point{};
    for (double& coordinate : point) coordinate = std::bit_cast<double>(reader.pop64());
    if (!origin) origin = point;
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      rough.push(rough_bits(point[axis] - (*origin)[axis]));
  }
  return rough.finish();
}

}  // namespace

Spool take_rough_points(Workspace& workspace, Mesh& mesh, Detail detail) {
  Spool points = detail == Detail::everything ? roughened(workspace, mesh.points) : std::move(mesh.points);
  if (points.empty() || mesh.node_ids.ascending) return points;
  return sorted_points<3>(workspace, std::move(points), mesh.defined_nodes);
}

}  // namespace rf
