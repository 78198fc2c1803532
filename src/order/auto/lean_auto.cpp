#include "order/auto/lean_auto.h"

#include <limits>
#include <optional>
#include <utility>

#include "order/auda/far_side.h"
#include "order/auto/coarse/aggregate_references.h"
#include "order/auto/sloan/sloan_pass.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

// The steps are not inlined, so that the stack holds only one of them at a time.
class LeanSearch {
 public:
  LeanSearch(Workspace& workspace, const Problem& problem, Objective objective)
      : workspace_(workspace), problem_(problem), objective_(objective) {}

  ElementFile run() {
    find_references();
    workspace_.begin_stage("Sloan pass", 0.6);
    if (rows_.elements.empty()) {
      improve(coarse_, std::numeric_limits<double>::infinity());
      return std::move(coarse_.elements);
    }
    improve(rows_, cost(coarse_));
    improve(coarse_, cost(rows_));
    return std::move(cost(rows_) < cost(coarse_) ? rows_.elements : coarse_.elements);
  }

 private:
  [[nodiscard]] double cost(const Candidate& order) const { return cost_of(order.whole, objective_); }

  [[gnu::noinline]] void find_references() {
    workspace_.begin_stage("finding aggregates", 0.1);
    Aggregates aggregates = find_aggregates(
        workspace_, problem_, tuning::kAggregateSize.clamp(problem_.element_count() / tuning::kFast.aggregates));
    workspace_.begin_stage("ordering the aggregates", 0.3);
    score(coarse_, coarse_reference(aggregates));
    const bool is_shallow =
        affordable_depth(problem_, coarse_.whole.max, workspace_.spare()) < tuning::kLeanShallowDepth;
    if (!workspace_.ok() || !(aggregates.is_lattice || is_shallow)) return;
    workspace_.begin_stage("building levels", 0.4);
    LevelStarts starts = near_start_of(workspace_, coarse_);
    score(rows_, levels_from_far_side(workspace_, problem_, std::move(aggregates), starts));
  }

  [[gnu::noinline]] MarkedElements coarse_reference(const Aggregates& aggregates) {
    return AggregateReferences(workspace_, aggregates, {objective_, tuning::kNormal.random_starts})
        .reference(0, problem_.node_count);
  }

  [[gnu::noinline]] void score(Candidate& into, MarkedElements&& elements) {
    into = scored(workspace_, std::move(elements), problem_.node_count);
  }

  // Gains shrink from pass to pass, so it stops once the last one, repeated, would not beat `rival`.
  [[gnu::noinline]] void improve(Candidate& order, double rival) {
    for (Word left = tuning::kMostLeanPasses; left-- != 0 && workspace_.ok();) {
      if (!front_fits(order.whole.max, workspace_.spare())) return;
      const SloanSettings settings{tuning::kSlightGlobalWeight, depth_for(problem_, order.whole.max),
                                   order.whole.max};
      std::optional<Candidate> next =
          sloan_pass(workspace_, problem_, order.elements, settings, std::move(order.first_uses));
      if (!next || cost(*next) >= cost(order)) return;
      const double gain = cost(order) - cost(*next);
      order = std::move(*next);
      if (gain < tuning::kLeastLeanGain * cost(order) || cost(order) - left * gain > rival) return;
    }
  }

  Workspace& workspace_;
  const Problem& problem_;
  Objective objective_;
  Candidate coarse_;
  Candidate rows_;
};

}  // namespace

ElementFile order_lean_auto(Workspace& workspace, const Problem& problem, Objective objective) {
  return problem.elements.empty() ? ElementFile() : LeanSearch(workspace, problem, objective).run();
}

}  // namespace rf
