#include "jobs/split/by_separators.h"

#include <algorithm>
#include <utility>

#include "mesh/mesh.h"
#include "order/dissection/nested_dissection.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// A node's cell ends as 0 if it is unused, as its one part counted from 1, or as kNoWord on the interface.
struct SolePart {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word part) { cell = cell == 0 || cell == part + 1 ? part + 1 : kNoWord; }
};

// An element goes with any of its nodes that lies in no separator.
Spool parts_of_elements(Workspace& workspace, const Problem& problem, Word part_count) {
  Reader elements(workspace, with_nodes_renamed(workspace, problem.elements,
                                                dissection::parts_of_nodes(workspace, problem, part_count)));
  Writer parts(workspace);
  for (Record element; elements.next(element);) parts.push(std::ranges::min(element_nodes(element)) & ~kMark);
  return parts.finish();
}

}  // namespace

Status substructure_by_separators(Workspace& workspace, const Problem& problem, Word element_count,
                                  std::span<PartSize> parts, Border& border, Ordering& ordering) {
  const Spool part_of_element = parts_of_elements(workspace, problem, low_word(parts.size()));
  RF_TRY(workspace.status());
  std::ranges::fill(parts, PartSize());
  Writer groups(workspace);
  {
    Reader elements(workspace, problem.elements);
    Reader part_of(workspace, part_of_element);
    KeyedTable<SolePart> users(workspace, problem.node_count, workspace.spare());
    for (Record element; elements.next(element);) {
      const Word part = part_of.pop();
      parts[part].elements += element_index(element) < element_count ? 1U : 0U;
      for (const Word node : element_nodes(element)) users.request(node, part);
    }
    users.drain([&](Word /*node*/, Word group) {
      ++(group == 0 ? border.unused : group == kNoWord ? border.interface : parts[group - 1].interior);
      groups.push(group);
    });
  }
  {
    Reader group_of(workspace, groups.finish());
    Writer key(workspace);
    Sorter by_group(workspace, workspace.spare());
    for (Word node = 0; !group_of.done(); ++node) by_group.put(group_of.pop(), node);
    by_group.sort();
    for (Record record; by_group.next(record);) key.push(record.back());
    ordering.node_key = key.finish();
  }
  Reader elements(workspace, problem.elements);
  Reader part_of(workspace, part_of_element);
  ordering.elements = sorted_by(workspace, elements, part_of);
  return workspace.status();
}

}  // namespace rf
