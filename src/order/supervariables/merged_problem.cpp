#include "order/supervariables/merged_problem.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <utility>

#include "mesh/mesh.h"
#include "mesh/weights.h"
#include "order/node_key.h"
#include "order/supervariables/tuning.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// For each node, the unknowns of the group that it leads. One more word follows for the unused nodes.
Spool unknowns_of_leaders(Workspace& workspace, const Problem& problem, const Leaders& leaders) {
  Reader reader(workspace, leaders);
  Reader counts = problem.dof_counts != nullptr ? Reader(workspace, *problem.dof_counts) : Reader();
  Writer totals(workspace);
  KeyedTable<AddUp> table(workspace, problem.node_count + 1, workspace.spare());
  while (!reader.done()) table.request(reader.pop(), problem.dof_counts != nullptr ? counts.pop() : 1);
  table.drain([&](Word /*leader*/, Word total) { totals.push(total); });
  return totals.finish();
}

Word rounded_weight(Word weight) {
  const auto bits = static_cast<unsigned>(std::bit_width(weight));
  if (bits <= tuning::kWeightBits) return std::max(weight, Word{1});
  const Word step = Word{1} << (bits - tuning::kWeightBits);
  return std::min((weight + step / 2) / step * step, tuning::kHeaviestSupervariable);
}

// The point of each group's leader, for the first `count` groups.
Spool points_of_groups(Workspace& workspace, const Spool& points, const Leaders& leaders,
                       const Spool& group_of_node, Word count) {
  Reader point_reader(workspace, points);
  Reader leader_reader(workspace, leaders);
  Reader groups(workspace, group_of_node);
  Writer moved(workspace);
  Sorter by_group(workspace, workspace.spare());
  for (Word node = 0; !groups.done(); ++node) {
    const std::array point{point_reader.pop(), point_reader.pop(), point_reader.pop()};
    const Word group = groups.pop();
    if (leader_reader.pop() == node && group < count) by_group.put(group, Words(point));
  }
  by_group.sort();
  for (Record record; by_group.next(record);) {
    for (const Word word : record.subspan(1)) moved.push(word);
  }
  return moved.finish();
}

// Lists the different nodes of an element in the order in which they first come, so that corners stay first.
class DistinctNodes {
 public:
  DistinctNodes(Context& context, Word widest)
      : sorted_(context, widest, "an element"), listed_(context, widest, "an element") {}

  // Only those below `end` count. The result is valid until the next call.
  Words of(Words nodes, Word end) {
    const std::span<Word> sorted = sorted_.first(nodes.size());
    std::ranges::copy(nodes, sorted.begin());
    std::ranges::sort(sorted);
    std::size_t count = 0;
    for (const Word node : nodes) {
      Word& first = *std::ranges::lower_bound(sorted, node, {}, [](Word word) { return word & ~kMark; });
      if (node < end && std::exchange(first, node | kMark) == node) listed_[count++] = node;
    }
    return listed_.first(count);
  }

 private:
  // A node's first copy carries kMark once it is listed.
  Buffer<Word> sorted_;
  Buffer<Word> listed_;
};

}  // namespace

MergedProblem::MergedProblem(Workspace& workspace, const Problem& original, const Leaders& leaders,
                             Weightless weightless)
    : workspace_(workspace), original_(original) {
  group_of_node_ = look_up(workspace, leaders,
                           places_in(workspace, number_groups(leaders, weightless), original.node_count + 1));
  if (original.points != nullptr)
    points_ = points_of_groups(workspace, *original.points, leaders, group_of_node_, kept_count_);
  merge_elements(with_nodes_renamed(workspace, original.elements, group_of_node_));
  list_weight_runs();
}

Problem MergedProblem::problem() const {
  return {.elements = elements_,
          .node_count = kept_count_,
          .widest = widest_,
          .is_matrix = original_.is_matrix,
          .points = points_.empty() ? nullptr : &points_,
          .dof_counts = dof_counts_.empty() ? nullptr : &dof_counts_,
          .weights = NodeWeights(weight_runs_.first(weight_runs_.size())),
          .is_by_rows = original_.is_by_rows};
}

// Returns the leader of each group in turn.
Permutation MergedProblem::number_groups(const Leaders& leaders, Weightless weightless) {
  Writer key(workspace_);
  Writer counts(workspace_);
  {
    Reader totals(workspace_, unknowns_of_leaders(workspace_, original_, leaders));
    Reader reader(workspace_, leaders);
    Sorter by_weight(workspace_, workspace_.spare());
    constexpr Word kDropped = kMaxCount + 1;
    for (Word node = 0; !reader.done(); ++node) {
      const Word total = totals.pop();
      const bool is_kept = total != 0 || weightless == Weightless::kept;
      if (reader.pop() == node) by_weight.put(is_kept ? kMaxCount - total : kDropped, node);
    }
    by_weight.put(kDropped, original_.node_count);
    by_weight.sort();
    for (Record group; by_weight.next(group); ++group_count_) {
      key.push(group[1]);
      if (group[0] == kDropped) continue;
      counts.push(kMaxCount - group[0]);
      ++kept_count_;
    }
  }
  dof_counts_ = factored_weights(workspace_, counts.finish()).dof_counts;
  return key.finish();
}

void MergedProblem::list_weight_runs() {
  if (dof_counts_.empty()) return;
  const auto for_each_run = [&](auto visit) {
    Word previous = 0;
    Word group = 0;
    for (Reader reader(workspace_, dof_counts_); !reader.done(); ++group) {
      const Word weight = rounded_weight(reader.pop());
      if (std::exchange(previous, weight) != weight) visit(NodeWeights::Run{group, weight});
    }
  };
  std::size_t count = 0;
  for_each_run([&](NodeWeights::Run /*run*/) { ++count; });
  weight_runs_ = Buffer<NodeWeights::Run>(workspace_, count, "the weights");
  count = 0;
  for_each_run([&](NodeWeights::Run run) { weight_runs_[count++] = run; });
}

void MergedProblem::merge_elements(ElementFile renamed) {
  if (original_.is_matrix) {
    elements_ = distinct_entries(workspace_, renamed, kept_count_);
    widest_ = 2;
    return;
  }
  if (is_renaming()) {
    elements_ = std::move(renamed);
    widest_ = original_.widest;
    return;
  }
  DistinctNodes distinct(workspace_, original_.widest);
  Reader reader(workspace_, std::move(renamed));
  Writer elements(workspace_);
  Writer origins(workspace_);
  Word index = 0;
  for (Record element; reader.next(element);) {
    const Words groups = distinct.of(element_nodes(element), kept_count_);
    if (groups.empty()) continue;
    elements.put(index++, groups);
    origins.push(element_index(element));
    widest_ = std::max(widest_, low_word(groups.size()));
  }
  elements_ = elements.finish();
  origins_ = origins.finish();
}

Ordering MergedProblem::expand(Ordering merged) {
  elements_ = {};
  points_ = {};
  dof_counts_ = {};
  weight_runs_ = {};
  Ordering expanded;
  expanded.level_counts = merged.level_counts;
  if (!original_.is_matrix) {
    expanded.elements = expand_elements(std::move(merged.elements));
  } else if (merged.node_key.empty()) {
    merged.node_key = nodes_by_use(workspace_, merged.elements, kept_count_, NodeNumbering::last_use);
  }
  if (!merged.node_key.empty()) expand_nodes(merged, expanded);
  return expanded;
}

// The elements that were dropped go last.
ElementFile MergedProblem::expand_elements(ElementFile merged) {
  Permutation key = indices_of(workspace_, merged);
  if (!is_renaming()) key = look_up(workspace_, key, origins_);
  merged = {};
  key = complete_key(workspace_, std::move(key), original_.element_count(), {}, false);
  Reader places(workspace_, inverse(workspace_, key));
  Reader elements(workspace_, original_.elements);
  return sorted_by(workspace_, elements, places);
}

// The nodes of a group follow each other in their old order. Groups that the key lacks stay out.
void MergedProblem::expand_nodes(const Ordering& merged, Ordering& expanded) {
  Writer ranks(workspace_);
  {
    Reader key(workspace_, merged.node_key);
    KeyedTable<KeepLast> rank_of_group(workspace_, group_count_, workspace_.spare());
    for (Word rank = 1; !key.done(); ++rank) rank_of_group.request(key.pop(), rank);
    rank_of_group.drain([&](Word /*group*/, Word rank) { ranks.push(rank); });
  }
  Reader rank_of_node(workspace_, look_up(workspace_, group_of_node_, ranks.finish()));
  Reader merged_tree(workspace_, merged.separator_tree);
  Writer key(workspace_);
  Writer tree(workspace_);
  Sorter by_rank(workspace_, workspace_.spare());
  for (Word node = 0; !rank_of_node.done(); ++node) {
    if (const Word rank = rank_of_node.pop(); rank != 0) by_rank.put(rank, node);
  }
  by_rank.sort();

  Record ranked;
  bool more = by_rank.next(ranked);
  const auto list_nodes_up_to = [&](Word last_rank) {
    Word count = 0;
    for (; more && ranked[0] <= last_rank; more = by_rank.next(ranked), ++count) key.push(ranked[1]);
    return count;
  };
  Word last_rank = 0;
  for (Record row; merged_tree.next(row);) {
    last_rank += row[1];
    tree.put(row[0], list_nodes_up_to(last_rank));
  }
  list_nodes_up_to(kNoWord);
  expanded.node_key = key.finish();
  expanded.separator_tree = tree.finish();
}

}  // namespace rf
