#include "order/auto/sloan/sloan_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mesh/mesh.h"
#include "order/auda/far_side.h"
#include "order/auto/clusters/node_clusters.h"
#include "order/auto/coarse/aggregate_references.h"
#include "order/auto/coarse/axis_references.h"
#include "order/auto/sloan/refining_pass.h"
#include "order/auto/sloan/sloan_pass.h"
#include "order/auto/tuning.h"
#include "order/objective.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// The work that an effort buys for one problem.
struct SloanBudget {
  SloanBudget(const Problem& problem, const OrderOptions& options, Word attempt) {
    const tuning::EffortLimits& limits = tuning::limits_of(problem, options);
    const std::uint64_t affordable_passes = limits.sloan_words / (problem.elements.words() + 1);
    const std::uint64_t choices = affordable_passes / tuning::kPassesPerChoice;
    aggregate_size = tuning::kAggregateSize.clamp(problem.element_count() / limits.aggregates) << attempt;
    coarse = {row_of(options.objective).exponent, limits.random_starts, limits.references.clamp(choices)};
    final_passes = limits.final_passes.clamp(choices);
  }

  Word aggregate_size;
  CoarseSettings coarse;
  // Along the best order that the reference orderings led to.
  Word final_passes;
};

class SloanSearch {
 public:
  SloanSearch(Workspace& workspace, const Problem& problem, const OrderOptions& options, Word attempt,
              RefinementStart* refinement)
      : workspace_(workspace),
        problem_(problem),
        exponent_(row_of(options.objective).exponent),
        effort_(options.effort),
        budget_(problem, options, attempt),
        refinement_(refinement),
        best_so_far_(workspace, exponent_),
        progress_(attempt == 0 ? 0 : kProgressAfterSloanPasses) {}

  ElementFile run() {
    begin_stage("finding aggregates", 0.1);
    bool is_lattice = false;
    bool levels_lead = false;
    if (std::optional<Candidate> route = route_through_clusters()) {
      if (ElementFile refined = pass_and_refine(*route); !refined.empty()) return refined;
      MarkedElements levels;
      if (window_depth(*route) < tuning::kUselessDepth)
        levels = promising_levels(find_aggregates(workspace_, problem_, budget_.aggregate_size), *route);
      offer_route_and_levels(std::move(*route), std::move(levels));
    } else {
      Aggregates aggregates = find_aggregates(workspace_, problem_, budget_.aggregate_size);
      is_lattice = aggregates.is_lattice;
      levels_lead = follow_aggregates(std::move(aggregates));
    }
    if (minimises_largest() && problem_.points != nullptr && workspace_.ok()) offer_axes();
    // The rows of a lattice leave nothing for a final pass, except a few nodes of the largest front.
    const bool is_settled = is_lattice && levels_lead && !minimises_largest();
    if (effort_ != Effort::fast && !is_settled) pass_along_best();
    if (!has_passed_ && workspace_.ok())
      workspace_.warn(
          "the front does not fit in memory, so it is not swept; a larger cap may give a smaller front");
    Candidate best = best_so_far_.take();
    if (refinement_ != nullptr) refinement_->last_uses = std::move(best.last_uses);
    return std::move(best.elements);
  }

 private:
  void begin_stage(std::string_view stage, double progress) {
    workspace_.begin_stage(stage, progress_ = std::max(progress_, progress));
  }
  // How many sweeps there will be is not known beforehand.
  void begin_sweep(std::string_view stage) {
    begin_stage(stage, progress_ + (kProgressAfterSloanPasses - progress_) / 3);
  }

  void log_front(std::string_view when, const FrontFigures& front) {
    if (!problem_.weights.uniform()) return workspace_.detail("largest front ", when, " ", front.max);
    workspace_.detail("largest front ", when, " ", front.max, ", rms ",
                      static_cast<std::uint64_t>(std::sqrt(front.sum_of_squares / problem_.node_count)));
  }

  [[nodiscard]] bool minimises_largest() const { return exponent_ == Exponent::infinite; }
  [[nodiscard]] double cost(const Candidate& order) const { return cost_of(order.whole, exponent_); }
  [[nodiscard]] double window_depth(const Candidate& reference) const {
    return affordable_depth(problem_, reference.most_nodes, workspace_.spare());
  }

  Candidate scored_reference(MarkedElements elements) {
    Candidate reference = scored_candidate(workspace_, std::move(elements), problem_);
    log_front("of the reference ordering", reference.whole);
    return reference;
  }

  // Takes the reference's first uses.
  std::optional<Candidate> pass_along(Candidate& reference, const SloanRules& rules = {}) {
    begin_sweep("Sloan pass");
    std::optional<Candidate> result = sloan_pass(workspace_, problem_, reference, rules);
    if (result) log_front("after it", result->whole);
    has_passed_ = has_passed_ || result.has_value();
    return result;
  }

  // Returns the reference itself if the pass does not fit, or makes it worse.
  Candidate after_pass(Candidate reference, const SloanRules& rules = {}) {
    std::optional<Candidate> result = pass_along(reference, rules);
    return std::move(result && cost(*result) <= cost(reference) ? *result : reference);
  }

  // The one reference ordering of a large mesh, if clusters can give it.
  std::optional<Candidate> route_through_clusters() {
    if (budget_.aggregate_size < tuning::kAggregateSize.most || budget_.coarse.results != 1 ||
        minimises_largest()) {
      return std::nullopt;
    }
    std::optional<NodeClusters> clusters = find_node_clusters(workspace_, problem_);
    if (!clusters) return std::nullopt;
    begin_stage("ordering the aggregates", 0.27);
    CoarseOrderings orderings;
    order_coarse_graph(workspace_, clusters->graph, budget_.coarse, orderings);
    begin_stage("sorting the elements", 0.3);
    return scored_reference(elements_along(workspace_, problem_, clusters->cluster_of_node, orderings[0]));
  }

  // If one pass along `route` is to be all, the refinement runs beside it. Empty if that cannot be done, or
  // if the pass is no gain.
  ElementFile pass_and_refine(Candidate& route) {
    if (refinement_ == nullptr || budget_.final_passes != 0 ||
        workspace_.spare() < tuning::kLeastRefiningPassBytes)
      return {};
    begin_sweep("Sloan pass");
    std::optional<Candidate> result = refining_sloan_pass(workspace_, problem_, route, exponent_);
    if (!result || cost(*result) > cost(route)) return {};
    log_front("after it", result->whole);
    refinement_->passes_done = 1;
    return std::move(result->elements);
  }

  // Makes a pass along each coarse ordering, and offers the levels from the far side if they are worth
  // trying. Returns whether those lead.
  bool follow_aggregates(Aggregates aggregates) {
    begin_stage("ordering the aggregates", 0.27);
    AggregateReferences references(workspace_, aggregates, budget_.coarse);
    auto next_route = [&, number = Word{0}]() mutable {
      begin_stage("sorting the elements", 0.3);
      return scored_reference(references.reference(number++, problem_.node_count));
    };
    for (Word left = budget_.coarse.results; left > 1 && workspace_.ok(); --left)
      best_so_far_.offer(after_pass(next_route()));
    Candidate route = next_route();
    // The aggregates go before the last pass, so that the disk need not hold both.
    MarkedElements levels =
        promising_levels(std::exchange(aggregates, {}), best_so_far_.empty() ? route : best_so_far_.best());
    return offer_route_and_levels(std::move(route), std::move(levels));
  }

  // Returns whether the levels lead. There need be none.
  bool offer_route_and_levels(Candidate route, MarkedElements levels) {
    const bool has_levels = !levels.elements.empty() && workspace_.ok();
    // A trial can speak only for one component, and not for the largest front.
    const bool tries_first = has_levels && marks_last_uses(problem_) && best_so_far_.empty() &&
                             route.scores.records() == 1 &&
                             route.most_nodes < problem_.node_count / tuning::kLeastLevelsForTrial &&
                             problem_.weights.uniform() && !minimises_largest();
    if (!tries_first) {
      best_so_far_.offer(after_pass(std::move(route)));
      return has_levels && offer_rows(std::move(levels));
    }
    Candidate rows = scored_reference(std::move(levels));
    const double ratio = tuning::kHopefulPassRatio * cost(rows) / cost(route);
    // A pass that fails its trial has still found room for the front.
    has_passed_ = window_depth(route) >= tuning::kUselessDepth;
    best_so_far_.offer(after_pass(std::move(route), {.hopeless_ratio = ratio}));
    return best_so_far_.offer(std::move(rows));
  }

  // Levels that run against `route`. Empty unless the mesh may have rows, or no pass can smooth the route.
  MarkedElements promising_levels(Aggregates aggregates, const Candidate& route) {
    const bool seeks_rows = minimises_largest() || (aggregates.is_lattice && effort_ != Effort::fast);
    if (!seeks_rows && window_depth(route) >= tuning::kUselessDepth) return {};
    begin_sweep("building levels");
    LevelStarts starts = level_starts_along(workspace_, route);
    return levels_from_far_side(workspace_, problem_, std::move(aggregates), starts);
  }

  // Returns whether the rows are now the best order of the whole mesh.
  bool offer_rows(MarkedElements rows) {
    if (best_so_far_.best().scores.records() > 1) rows = {by_component(std::move(rows.elements)), {}};
    Candidate reference = scored_reference(std::move(rows));
    // A pass tidies the order within each row, which matters only to the largest front.
    if (minimises_largest() && cost(reference) < tuning::kHopefulRowsRatio * cost(best_so_far_.best()))
      reference = after_pass(std::move(reference), {.global_weight = tuning::kStrongGlobalWeight});
    return best_so_far_.offer(std::move(reference));
  }

  void offer_axes() {
    AxisReferences axes(workspace_, problem_);
    for (Word axis = 0; axis < AxisReferences::kAxes; ++axis) {
      if (axes.spans(axis)) offer_rows({axes.reference(axis), {}});
    }
  }

  // Makes the final passes, until one gains nothing. On a large mesh none is planned, since local refinement
  // finds as much, unless the cap cuts the window short or the largest front counts. A shallow window gets as
  // many more as pay.
  void pass_along_best() {
    Candidate& best = best_so_far_.best();
    const double depth = window_depth(best);
    const bool is_cut_short = depth < depth_for(problem_, best.most_nodes);
    const Word planned = std::max(budget_.final_passes, is_cut_short || minimises_largest() ? 1U : 0U);
    const Word most = depth < tuning::kShallowDepth ? tuning::kMostShallowPasses : planned;
    for (Word passes = 1; passes <= most && workspace_.ok(); ++passes) {
      const double before = cost(best);
      if (std::optional<Candidate> result = pass_along(best)) best_so_far_.offer(std::move(*result));
      if (before <= cost(best) * (passes < planned ? 1 : tuning::kPayingRatio)) return;
    }
  }

  // Brings each component together, where it stands in the best order so far.
  ElementFile by_component(ElementFile reference) {
    const Candidate& best = best_so_far_.best();
    Writer writer(workspace_);
    {
      Reader elements(workspace_, best.elements);
      Reader scores(workspace_, best.scores);
      KeyedTable<KeepLast> component_of(workspace_, problem_.element_count(), workspace_.spare());
      Word component = 0;
      for (Record score, element; scores.next(score); ++component) {
        for (Word left = ComponentScore::from(score).size; left != 0 && elements.next(element); --left) {
          component_of.request(element_index(element), component);
        }
      }
      component_of.drain([&](Word /*element*/, Word found) { writer.push(found); });
    }
    const Spool component_of_element = writer.finish();
    Reader components(workspace_,
                      look_up(workspace_, indices_of(workspace_, reference), component_of_element));
    Reader elements(workspace_, std::move(reference));
    return sorted_by(workspace_, elements, components);
  }

  Workspace& workspace_;
  const Problem& problem_;
  Exponent exponent_;
  Effort effort_;
  SloanBudget budget_;
  RefinementStart* refinement_;
  bool has_passed_ = false;
  BestSoFar best_so_far_;
  double progress_;
};

}  // namespace

Status order_by_sloan_passes(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering, Word attempt, RefinementStart* refinement) {
  if (problem.elements.empty()) return workspace.status();
  ordering.elements = SloanSearch(workspace, problem, options, attempt, refinement).run();
  return workspace.status();
}

}  // namespace rf
