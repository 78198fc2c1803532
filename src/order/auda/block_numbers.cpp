#include "order/auda/block_numbers.h"

#include <algorithm>
#include <utility>

#include "order/auda/tuning.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf::auda {
namespace {

// For each of `count` parents, the least of its children's `values`.
[[gnu::noinline]] Spool least_of_children(Workspace& workspace, const Spool& values, const Parents& parents,
                                          Word count) {
  Writer least(workspace);
  Reader value_reader(workspace, values);
  Reader parent_reader(workspace, parents);
  KeyedTable<KeepGreatest> complements(workspace, count, workspace.spare());
  while (!parent_reader.done()) complements.request(parent_reader.pop(), ~value_reader.pop());
  complements.drain([&](Word /*parent*/, Word complement) { least.push(~complement); });
  return least.finish();
}

// Orders vertices by their groups, and within a group by their lowest elements. With no groups, all are in
// one.
[[gnu::noinline]] InversePermutation ranks_by_group(Workspace& workspace, Spool groups,
                                                    const Spool& lowest_elements) {
  Writer key(workspace);
  {
    Reader group(workspace, std::move(groups));
    Reader lowest(workspace, lowest_elements);
    Sorter sorter(workspace, workspace.spare(), KeyWords::two);
    for (Word vertex = 0; !lowest.done(); ++vertex) sorter.put(group.pop(), lowest.pop(), vertex);
    sorter.sort();
    for (Record record; sorter.next(record);) key.push(record.back());
  }
  return inverse(workspace, Permutation(key.finish()));
}

// The rank of the group that each vertex joins, in groups that nest `depth` deep.
Spool ranks_of_groups(Workspace& workspace, const StreamedGraph& graph, const Spool& lowest_elements,
                      Word depth) {
  if (depth == 0 || graph.arcs.empty() || !workspace.ok()) return {};
  const StreamedCoarsening groups = coarsen_graph(workspace, graph, depth, Isolated::kept);
  const Spool lowest = least_of_children(workspace, lowest_elements, groups.parents, groups.graph.size());
  return look_up(
      workspace, groups.parents,
      ranks_by_group(workspace, ranks_of_groups(workspace, groups.graph, lowest, depth - 1), lowest));
}

}  // namespace

Word block_size(Workspace& workspace) {
  return low_word(std::clamp<std::size_t>(workspace.arena().capacity() / kArenaBytesPerBlockElement,
                                          kSmallestBlock, kLargestBlock));
}

BlockOfPatches number_blocks(Workspace& workspace, Aggregates& aggregates) {
  StreamedGraph graph = std::move(aggregates.graph);
  const Parents& block_of_patch = aggregates.aggregate_of_patch;
  coarsen_to(workspace, block_size(workspace), graph, aggregates.aggregate_of_patch);
  const Spool lowest = least_of_children(workspace, std::exchange(aggregates.lowest_elements, {}),
                                         block_of_patch, graph.size());
  const Word depth = workspace.arena().capacity() >= kLeastArenaForNesting ? kNestingDepth : 0;
  return look_up(workspace, block_of_patch,
                 ranks_by_group(workspace, ranks_of_groups(workspace, graph, lowest, depth), lowest));
}

}  // namespace rf::auda
