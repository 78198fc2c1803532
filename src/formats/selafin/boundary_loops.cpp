#include "formats/selafin/boundary_loops.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "formats/conversion/writing.h"
#include "stream/keyed_table.h"
#include "stream/paged_table.h"
#include "stream/sorter.h"

namespace rf::selafin {
namespace {

// The edges that only one element has. Each is two words: the node that it leaves, and the one that it meets.
Spool find_free_edges(Workspace& workspace, MeshSource& mesh) {
  Writer edges(workspace);
  // A record is the lesser node, the greater, and the one that the edge leaves.
  Sorter sorter(workspace, workspace.spare(4), KeyWords::two);
  for (const SourceElement& element : elements_in(mesh)) {
    if (rank_of(shape_to_write(element, 2)) < 2) continue;
    for (std::size_t at = 0; at < element.nodes.size(); ++at) {
      const Word from = low_word(raw(element.nodes[at]) - 1);
      const Word to = low_word(raw(element.nodes[(at + 1) % element.nodes.size()]) - 1);
      if (from != to) sorter.put(std::min(from, to), std::max(from, to), from);
    }
  }
  sorter.sort();
  Record edge;
  for (bool more = sorter.next(edge); more;) {
    const Word lesser = edge[0];
    const Word greater = edge[1];
    const Word from = edge[2];
    std::uint64_t uses = 0;
    for (; more && edge[0] == lesser && edge[1] == greater; more = sorter.next(edge)) ++uses;
    if (uses != 1) continue;
    edges.push(from);
    edges.push(from == lesser ? greater : lesser);
  }
  return edges.finish();
}

// For each node, the next along the boundary, or kNoWord. Of several, only one is kept.
Spool find_successors(Workspace& workspace, const Spool& edges, Word node_count) {
  Writer successors(workspace);
  KeyedTable<KeepLast> table(workspace, node_count, workspace.spare());
  for (Reader reader(workspace, edges); !reader.done();) {
    const Word from = reader.pop();
    table.request(from, reader.pop() + 1);
  }
  table.drain([&](Word /*node*/, Word cell) { successors.push(cell != 0 ? cell - 1 : kNoWord); });
  return successors.finish();
}

// The boundary node with the least x + y, which cannot be on an island. Of several, it is the southernmost.
Word find_south_west(Workspace& workspace, MeshSource& mesh, const Spool& successors) {
  Word corner = kNoWord;
  std::pair<double, double> least;
  Reader reader(workspace, successors);
  for (const SourceNode& node : nodes_in(mesh)) {
    const std::pair place(node.point[0] + node.point[1], node.point[1]);
    if (reader.pop() == kNoWord || (corner != kNoWord && least <= place)) continue;
    corner = low_word(raw(node.id) - 1);
    least = place;
  }
  return corner;
}

}  // namespace

BoundaryLoops find_boundary_loops(Workspace& workspace, MeshSource& mesh) {
  const Spool edges = find_free_edges(workspace, mesh);
  Spool successors = find_successors(workspace, edges, low_word(mesh.node_count()));
  const Word corner = find_south_west(workspace, mesh, successors);
  if (corner == kNoWord || !workspace.ok()) return {};

  BoundaryLoops loops;
  Writer nodes(workspace);
  // A node that has been passed has no successor any more.
  PagedTable ahead(workspace, std::move(successors), workspace.spare(4) / 2);
  const auto go_around = [&](Word start) {
    Word node = start;
    for (Word next = ahead.get(node); next != kNoWord && workspace.ok(); next = ahead.get(node)) {
      nodes.push(node);
      ahead.set(std::exchange(node, next), kNoWord);
    }
    if (node != start) loops.tangle = node;
  };
  for (Reader reader(workspace, edges); !reader.done() && !loops.tangle;) {
    const Word from = reader.pop();
    if (ahead.get(from) != reader.pop()) loops.tangle = from;
  }
  if (!loops.tangle) go_around(corner);
  for (Reader reader(workspace, edges); !reader.done() && !loops.tangle; reader.skip(1))
    go_around(reader.pop());
  if (!loops.tangle) loops.nodes = nodes.finish();
  return loops;
}

}  // namespace rf::selafin
