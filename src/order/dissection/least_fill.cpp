#include "order/dissection/least_fill.h"

#include <algorithm>
#include <utility>

#include "mesh/fill.h"
#include "mesh/mesh.h"
#include "order/dissection/nested_dissection.h"
#include "order/dissection/peeling.h"
#include "order/dissection/whole_part.h"
#include "order/node_key.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

// Makes `last` the root of the tree.
void append_root(Workspace& workspace, const Spool& last, Elimination& order) {
  if (last.empty()) return;
  Writer key(workspace, std::move(order.node_key), Content::numbers);
  for (Reader nodes(workspace, last); !nodes.done();) key.push(nodes.pop());
  Writer tree(workspace);
  Reader rows(workspace, std::move(order.tree));
  for (Record row; rows.next(row);) tree.put(row[kRowDepth] + 1, row[kRowNodes]);
  tree.put(Word{0}, low_word(last.words()));
  order = {key.finish(), tree.finish()};
}

bool is_thin(Workspace& workspace, const Elimination& order) {
  std::uint64_t largest_separator = 0;
  Word previous_depth = 0;
  Reader rows(workspace, order.tree);
  for (Record row; rows.next(row); previous_depth = row[kRowDepth]) {
    if (row[kRowDepth] < previous_depth)
      largest_separator = std::max<std::uint64_t>(largest_separator, row[kRowNodes]);
  }
  return largest_separator * largest_separator < order.node_key.words() / kThinness;
}

class FillSearch {
 public:
  FillSearch(Workspace& workspace, const Problem& problem, Effort effort)
      : workspace_(workspace), problem_(problem), effort_(effort) {}

  Elimination run() {
    if (order_by_dissection()) try_minimum_degree();
    if (wanted_bytes_ != 0) {
      // The cap must also hold the program and the streams.
      const std::uint64_t mebibytes = ((wanted_bytes_ + wanted_bytes_ / 4) >> 20) + 16;
      workspace_.warn(
          "a part of the graph has no separator and is too large for minimum degree, so the fill may "
          "be far from the least; run with --memory ",
          mebibytes, "M");
    }
    return std::move(best_);
  }

 private:
  void peel(Peeling& peeling, Part& part) {
    peeling.peel(part, kPeeledDegree);
    if (peeling.peeled_count() > part.graph.size() && !fits_minimum_degree(workspace_, part))
      peeling.peel(part, kMostPeeledDegree);
  }

  // Returns whether minimum degree may do better, which on a large plain mesh it does not.
  bool order_by_dissection() {
    workspace_.begin_stage("building the graph", 0.14);
    Division graph = divide_off_dense_nodes(workspace_, problem_);
    Part& part = graph.sides[0];
    is_small_ = part.graph.arc_count() <= kSmallGraphArcs;
    Peeling peeling(workspace_);
    peel(peeling, part);
    Dissected dissected = dissect(workspace_, std::move(part), search_for(effort_));
    best_ = std::move(dissected.order);
    wanted_bytes_ = dissected.wanted_bytes;
    const bool is_plain = !problem_.is_matrix && !problem_.is_by_rows && !dissected.is_irregular &&
                          peeling.peeled_count() == 0 && graph.separator.empty() &&
                          problem_.widest <= kWidestClique && !is_thin(workspace_, best_);
    peeling.put_back(best_, problem_.node_count);
    append_root(workspace_, graph.separator, best_);
    return !is_plain || is_small_ || effort_ == Effort::best;
  }

  void try_minimum_degree() {
    workspace_.begin_stage("trying minimum degree", 0.72);
    Division graph = divide_off_dense_nodes(workspace_, problem_);
    Part& part = graph.sides[0];
    Peeling peeling(workspace_);
    if (!fits_minimum_degree(workspace_, part)) peel(peeling, part);
    if (!fits_minimum_degree(workspace_, part)) return;
    std::uint64_t least = fill_of(best_);
    workspace_.detail("fill by dissection: ", least);
    for (const PivotRule rule : {PivotRule::least_fill, PivotRule::least_degree}) {
      Elimination order{order_by_minimum_degree(workspace_, part, rule), {}};
      order.tree = single_row(workspace_, low_word(order.node_key.words()));
      peeling.put_back(order, problem_.node_count);
      append_root(workspace_, graph.separator, order);
      const std::uint64_t fill = fill_of(order);
      workspace_.detail("fill by minimum degree: ", fill);
      if (static_cast<double>(fill) > kHopelessFill * static_cast<double>(least) && !is_small_) return;
      if (fill < least) {
        least = fill;
        best_ = std::move(order);
      }
    }
  }

  std::uint64_t fill_of(const Elimination& order) {
    const Permutation& key = order.node_key;
    const Spool* counts = problem_.dof_counts;
    const Weights weights{1, counts != nullptr ? look_up(workspace_, key, *counts) : Spool()};
    const ElementFile renamed =
        with_nodes_renamed(workspace_, problem_.elements, places_in(workspace_, key, problem_.node_count));
    return measure_factor(workspace_, renamed, low_word(key.words()), weights).entries;
  }

  Workspace& workspace_;
  const Problem& problem_;
  Effort effort_;
  bool is_small_ = false;
  Elimination best_;
  std::uint64_t wanted_bytes_ = 0;
};

}  // namespace
}  // namespace rf::dissection

namespace rf {

Status order_for_least_fill(Workspace& workspace, const Problem& problem, Effort effort, Ordering& ordering) {
  RF_TRY(dissection::require_room(workspace));
  dissection::Elimination order = dissection::FillSearch(workspace, problem, effort).run();
  ordering.node_key = std::move(order.node_key);
  ordering.separator_tree = std::move(order.tree);
  workspace.begin_stage("sorting the elements", 0.74);
  if (!problem.is_matrix && workspace.ok())
    ordering.elements = elements_by_nodes(workspace, problem.elements, problem.node_count, ordering.node_key);
  return workspace.status();
}

}  // namespace rf
