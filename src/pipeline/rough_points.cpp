#include "pipeline/rough_points.h"

#include <array>
#include <bit>
#include <optional>
#include <utility>

#include "stream/sorter.h"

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

Spool in_index_order(Workspace& workspace, Spool points, const Spool& defined_nodes) {
  Writer sorted(workspace);
  Reader nodes(workspace, defined_nodes);
  Reader reader(workspace, std::move(points));
  Sorter sorter(workspace, workspace.spare());
  for (std::array<Word, 3> point{}; !nodes.done();) {
    for (Word& word : point) word = reader.pop();
    sorter.put(nodes.pop(), point);
  }
  sorter.sort();
  for (Record node; sorter.next(node);) {
    for (const Word word : node.subspan(1)) sorted.push(word);
  }
  return sorted.finish();
}

}  // namespace

Spool take_rough_points(Workspace& workspace, Mesh& mesh, Detail detail) {
  Spool points = detail == Detail::everything ? roughened(workspace, mesh.points) : std::move(mesh.points);
  if (points.empty() || mesh.node_ids.ascending) return points;
  return in_index_order(workspace, std::move(points), mesh.defined_nodes);
}

}  // namespace rf
