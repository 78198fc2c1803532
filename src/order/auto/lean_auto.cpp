#include "order/auto/lean_auto.h"

#include <algorithm>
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
  LeanSearch(Workspace& workspace, const Problem& problem, Exponent exponent)
      : workspace_(workspace), problem_(problem), exponent_(exponent) {}

  ElementFile run() {
    find_references();
    workspace_.begin_stage("Sloan pass", 0.6);
    if (rows_.elements.empty()) {
      improve(coarse_, std::numeric_limits<double>::infinity());
      return std::move(coarse_.elements);
    }
    improve(rows_, burden(coarse_));
    improve(coarse_, burden(rows_));
    return std::move(burden(rows_) < burden(coarse_) ? rows_.elements : coarse_.elements);
  }

 private:
  [[nodiscard]] double cost(const Candidate& order) const { return cost_of(order.whole, exponent_); }
  // Decides between the two. RAM for the largest front is scarce here, so a slight gain in the rms front must
  // not be bought with much of it.
  [[nodiscard]] double burden(const Candidate& order) const {
    return cost(order) * static_cast<double>(order.whole.max);
  }

  [[gnu::noinline]] void find_references() {
    workspace_.begin_stage("finding aggregates", 0.1);
    Aggregates aggregates =
        find_aggregates(workspace_, problem_,
                        tuning::kAggregateSize.clamp(problem_.element_count() / tuning::kFast.aggregates));
    workspace_.begin_stage("ordering the aggregates", 0.3);
    score(coarse_, coarse_reference(aggregates));
    const bool is_shallow =
        affordable_depth(problem_, coarse_.most_nodes, workspace_.spare()) < tuning::kUselessDepth;
    if (!workspace_.ok() || !(aggregates.is_lattice || is_shallow)) return;
    workspace_.begin_stage("building levels", 0.4);
    LevelStarts starts = level_starts_along(workspace_, coarse_);
    score(rows_, levels_from_far_side(workspace_, problem_, std::move(aggregates), starts));
  }

  [[gnu::noinline]] MarkedElements coarse_reference(const Aggregates& aggregates) {
    return AggregateReferences(workspace_, aggregates, {exponent_, tuning::kNormal.random_starts})
        .reference(0, problem_.node_count);
  }

  [[gnu::noinline]] void score(Candidate& into, MarkedElements&& elements) {
    into = scored_candidate(workspace_, std::move(elements), problem_);
  }

  // Gives up once it is unlikely to get below the burden of a `rival`.
  [[gnu::noinline]] void improve(Candidate& order, double rival) {
    for (Word pass = 0; pass < tuning::kMostLeanPasses && workspace_.ok(); ++pass) {
      std::optional<Candidate> next = sloan_pass(workspace_, problem_, order);
      if (!next || cost(*next) >= cost(order)) return;
      const double gain = 1 - cost(*next) / cost(order);
      order = std::move(*next);
      // Both factors of the burden fall about alike.
      const double hope = std::max(1 - tuning::kLeanGainsToCome * gain, 0.0);
      if (gain < tuning::kLeastLeanGain || burden(order) * hope * hope > rival) return;
    }
  }

  Workspace& workspace_;
  const Problem& problem_;
  Exponent exponent_;
  Candidate coarse_;
  Candidate rows_;
};

}  // namespace

ElementFile order_lean_auto(Workspace& workspace, const Problem& problem, Exponent exponent) {
  return problem.elements.empty() ? ElementFile() : LeanSearch(workspace, problem, exponent).run();
}

}  // namespace rf
