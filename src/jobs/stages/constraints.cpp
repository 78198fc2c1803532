#include "jobs/stages/constraints.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Each level costs passes over the nodes. Real models have one or two.
constexpr Word kMostLevels = 32;
constexpr Word kNoLevel = kMark;

// The records that have a node without a level.
ElementFile records_to_settle(Workspace& workspace, const ElementFile& records, const Spool& levels) {
  Reader by_level(workspace, with_nodes_renamed(workspace, records, levels));
  Reader reader(workspace, records);
  Writer unsettled(workspace);
  for (Record record, of_nodes; reader.next(record) && by_level.next(of_nodes);) {
    if (std::ranges::count(element_nodes(of_nodes), kNoLevel) != 0) unsettled.put(record);
  }
  return unsettled.finish();
}

template <class Rule>
Spool cells_of(Workspace& workspace, KeyedTable<Rule>& table) {
  Writer cells(workspace);
  table.drain([&](Word /*key*/, Word cell) { cells.push(cell); });
  return cells.finish();
}

}  // namespace

Spool rows_without_diagonal(Workspace& workspace, const Spool& diagonal, Word row_count) {
  Writer rows(workspace);
  KeyedTable<CountRequests<std::uint8_t>> counts(workspace, row_count, workspace.spare());
  for (Reader reader(workspace, diagonal); !reader.done();) counts.request(reader.pop());
  counts.drain([&](Word row, Word count) {
    if (count == 0) rows.push(row);
  });
  return rows.finish();
}

Constraints::Constraints(Workspace& workspace, const Mesh& matrix, const Spool& rows)
    : workspace_(workspace), node_count_(matrix.node_count()) {
  {
    KeyedTable<KeepLast> levels(workspace, node_count_, workspace.spare(3));
    for (Reader reader(workspace, rows); !reader.done();) levels.request(reader.pop(), kNoLevel);
    levels_ = cells_of(workspace, levels);
  }
  ElementFile records = records_to_settle(workspace, matrix.elements, levels_);
  Writer links(workspace);
  while (!records.empty() && level_count_ < kMostLevels && add_level(records, links))
    records = records_to_settle(workspace, records, levels_);
  links_ = links.finish();
  for (Reader levels(workspace, levels_); !levels.done();) loose_count_ += levels.pop() == kNoLevel ? 1U : 0U;
}

// Settles the constraints that share an entry with a row that has a level. False if there are none. Each of
// `records` has an end without a level.
bool Constraints::add_level(const ElementFile& records, Writer& links) {
  const Word level = level_count_ + 1;
  bool found = false;
  Reader by_level(workspace_, with_nodes_renamed(workspace_, records, levels_));
  Reader reader(workspace_, records);
  KeyedTable<KeepLast> levels(workspace_, node_count_, workspace_.spare(3), &levels_);
  for (Record record, of_nodes; reader.next(record) && by_level.next(of_nodes);) {
    const Words ends = element_nodes(record);
    const Words end_levels = element_nodes(of_nodes);
    if (end_levels[0] == end_levels[1]) continue;
    const std::size_t constraint = end_levels[0] == kNoLevel ? 0 : 1;
    links.put(level, ends[constraint], ends[1 - constraint]);
    levels.request(ends[constraint], level);
    found = true;
  }
  levels_ = cells_of(workspace_, levels);
  if (found) level_count_ = level;
  return found;
}

// A node's anchor is the place of the row that it goes right after, or else its own place.
Permutation Constraints::delay_in(const Permutation& node_key) const {
  enum LinkField : std::uint8_t { kLevel, kConstraint, kFollowed };
  Spool anchors = inverse(workspace_, node_key);
  Reader links(workspace_, links_);
  Record link;
  bool more = links.next(link);
  while (more) {
    Writer constraints(workspace_);
    Writer followed(workspace_);
    for (const Word level = link[kLevel]; more && link[kLevel] == level; more = links.next(link)) {
      constraints.push(link[kConstraint]);
      followed.push(link[kFollowed]);
    }
    Reader delayed(workspace_, constraints.finish());
    Reader places(workspace_, look_up(workspace_, followed.finish(), anchors));
    KeyedTable<KeepGreatest> latest(workspace_, node_count_, workspace_.spare(3), &anchors);
    while (!delayed.done()) latest.request(delayed.pop(), places.pop());
    anchors = cells_of(workspace_, latest);
  }

  Reader anchor_of(workspace_, look_up(workspace_, node_key, anchors));
  Reader level_of(workspace_, look_up(workspace_, node_key, levels_));
  Reader nodes(workspace_, node_key);
  Writer key(workspace_);
  Sorter sorter(workspace_, workspace_.spare(), KeyWords::two);
  while (!nodes.done()) sorter.put(anchor_of.pop(), level_of.pop(), nodes.pop());
  sorter.sort();
  for (Record node; sorter.next(node);) key.push(node[2]);
  return key.finish();
}

}  // namespace rf
