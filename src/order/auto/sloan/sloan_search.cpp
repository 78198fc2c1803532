#include "order/auto/sloan/sloan_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "mesh/mesh.h"
#include "order/auda/far_side.h"
#include "order/auto/coarse/aggregate_references.h"
#include "order/auto/coarse/axis_references.h"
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
    const tuning::EffortLimits& limits = tuning::limits_of(options.effort);
    const std::uint64_t affordable_passes = limits.sloan_words / (problem.elements.words() + 1);
    const std::uint64_t choices = affordable_passes / tuning::kPassesPerChoice;
    aggregate_size = tuning::kAggregateSize.clamp(problem.element_count() / limits.aggregates) << attempt;
    coarse = {row_of(options.objective).exponent, limits.random_starts, limits.references.clamp(choices)};
    passes_per_reference = coarse.results > 1 ? 2 : 1;
    final_passes = limits.final_passes.clamp(choices);

    const bool tries_all = row_of(options.objective).exponent == Exponent::infinite ||
                           affordable_passes >= tuning::kSmallMeshPasses;
    // Quadrilaterals and bricks, which do not outnumber their nodes, gain the most from exact rows.
    const bool may_be_grid = problem.element_count() <= problem.node_count;
    tries_rows =
        tries_all || options.effort == Effort::best || (options.effort == Effort::normal && may_be_grid);
    polishes_rows = tries_all || options.effort == Effort::best;
    refining_suffices = choices == 0 && !polishes_rows;
    tries_lattice = options.effort != Effort::fast;
    tries_axes = tries_all && problem.points != nullptr;
  }

  Word aggregate_size;
  CoarseSettings coarse;
  Word passes_per_reference;
  // Along the best order that the reference orderings led to.
  Word final_passes;
  bool tries_rows;
  // Levels are tried on any mesh that turns out to be a lattice.
  bool tries_lattice;
  // A pass along the rows of a lattice that lead already gains a few nodes of front, which only a small mesh
  // notices.
  bool polishes_rows;
  // Local refinement finds what a final pass would, for the sum of the fronts, unless the cap cut the window
  // short.
  bool refining_suffices;
  bool tries_axes;
};

class SloanSearch {
 public:
  SloanSearch(Workspace& workspace, const Problem& problem, const OrderOptions& options, Word attempt)
      : workspace_(workspace),
        problem_(problem),
        exponent_(row_of(options.objective).exponent),
        budget_(problem, options, attempt),
        best_so_far_(workspace, row_of(options.objective).exponent),
        progress_(attempt == 0 ? 0 : kProgressAfterSloanPasses) {}

  ElementFile run() {
    begin_stage("finding aggregates", 0.1);
    aggregates_ = find_aggregates(workspace_, problem_, budget_.aggregate_size);
    is_lattice_ = aggregates_.is_lattice;
    if (MarkedElements levels = follow_aggregates(); !levels.elements.empty() && workspace_.ok())
      consider_rows(std::move(levels));
    if (budget_.tries_axes && workspace_.ok()) follow_axes();
    if (budget_.final_passes != 0 && wants_final_pass_ && workspace_.ok()) pass_along_best();
    if (!has_passed_ && workspace_.ok())
      workspace_.warn(
          "the front does not fit in memory, so it is not swept; a larger cap may give a smaller front");
    return best_so_far_.take().elements;
  }

 private:
  void begin_stage(std::string_view stage, double progress) {
    workspace_.begin_stage(stage, progress_ = std::max(progress_, progress));
  }
  // How many sweeps there will be is not known beforehand.
  void begin_sweep(std::string_view stage) {
    begin_stage(stage, progress_ + (kProgressAfterSloanPasses - progress_) / 3);
  }

  // Takes the reference's first uses.
  std::optional<Candidate> pass_along(Candidate& reference,
                                      double global_weight = tuning::kSlightGlobalWeight) {
    begin_sweep("Sloan pass");
    const std::uint64_t front = reference.whole.max;
    if (!front_fits(front, workspace_.spare())) return std::nullopt;
    const double depth = depth_for(problem_, front);
    if (budget_.refining_suffices)
      wants_final_pass_ = affordable_depth(problem_, front, workspace_.spare()) < depth;
    std::optional<Candidate> result =
        sloan_pass(workspace_, problem_, reference.elements, {global_weight, depth, front},
                   std::move(reference.first_uses));
    if (result) log_front("after it", result->whole);
    has_passed_ = has_passed_ || result.has_value();
    return result;
  }

  void log_front(std::string_view when, const FrontFigures& front) {
    workspace_.detail("largest front ", when, " ", front.max, ", rms ",
                      static_cast<std::uint64_t>(std::sqrt(front.sum_of_squares / problem_.node_count)));
  }

  [[nodiscard]] bool is_within(double ratio, const FrontFigures& front) const {
    return cost_of(front, exponent_) < ratio * cost_of(best_so_far_.best().whole, exponent_);
  }

  // Each result is the reference ordering of the next pass, for as long as it stands a chance.
  void pass_back_and_forth(std::optional<Candidate> current, Word more_passes) {
    for (; current; --more_passes) {
      const bool hopeful = best_so_far_.empty() || is_within(tuning::kHopefulRatio, current->whole);
      std::optional<Candidate> next;
      if (more_passes != 0 && hopeful) next = pass_along(*current);
      best_so_far_.offer(std::move(*current));
      current = std::move(next);
    }
  }

  // A window that the cap keeps shallow does its work in more passes, for as long as they pay.
  void pass_along_best() {
    for (Word round = 0; round < tuning::kMostShallowRounds && workspace_.ok(); ++round) {
      const FrontFigures before = best_so_far_.best().whole;
      pass_back_and_forth(pass_along(best_so_far_.best()), budget_.final_passes - 1);
      if (!is_shallow(before) || is_within(tuning::kPayingRatio, before)) return;
    }
  }

  [[nodiscard]] bool is_shallow(const FrontFigures& front) const {
    return affordable_depth(problem_, front.max, workspace_.spare()) < tuning::kShallowDepth;
  }

  // The reference itself competes, since a pass may not fit, or may spoil exact levels.
  void follow(Candidate reference, double global_weight) {
    std::optional<Candidate> first = pass_along(reference, global_weight);
    if (!first || cost_of(reference.whole, exponent_) < cost_of(first->whole, exponent_))
      best_so_far_.offer(std::move(reference));
    reference = {};
    pass_back_and_forth(std::move(first), budget_.passes_per_reference - 1);
  }

  Candidate scored_reference(MarkedElements elements) {
    Candidate reference = scored_candidate(workspace_, std::move(elements), problem_.node_count);
    log_front("of the reference ordering", reference.whole);
    return reference;
  }

  // Returns the levels from the far side, if they are worth trying.
  MarkedElements follow_aggregates() {
    bool tries_levels = budget_.tries_rows || (budget_.tries_lattice && is_lattice_);
    MarkedElements levels;
    begin_stage("ordering the aggregates", 0.27);
    AggregateReferences references(workspace_, aggregates_, budget_.coarse);
    for (Word number = 0; number < budget_.coarse.results && workspace_.ok(); ++number) {
      begin_stage("sorting the elements", 0.3);
      Candidate reference = scored_reference(references.reference(number, problem_.node_count));
      if (number == 0 && is_shallow(reference.whole)) tries_levels = true;
      // The aggregates go before the last pass, so that the disk need not hold both.
      if (number + 1 == budget_.coarse.results) {
        if (tries_levels) levels = levels_against(best_so_far_.empty() ? reference : best_so_far_.best());
        aggregates_ = {};
      }
      follow(std::move(reference), tuning::kSlightGlobalWeight);
    }
    return levels;
  }

  // Rows are worth a pass only where the mesh has them, and then they are nearly right as they are.
  void consider_rows(MarkedElements rows) {
    if (best_so_far_.best().scores.records() > 1) rows = {by_component(std::move(rows.elements)), {}};
    Candidate reference = scored_reference(std::move(rows));
    if (!budget_.polishes_rows && is_lattice_ && is_within(1, reference.whole)) {
      if (reference.scores.records() == 1) wants_final_pass_ = false;
      best_so_far_.offer(std::move(reference));
    } else if (is_within(tuning::kHopefulRowsRatio, reference.whole)) {
      follow(std::move(reference), tuning::kStrongGlobalWeight);
    }
  }

  MarkedElements levels_against(const Candidate& order) {
    begin_sweep("building levels");
    LevelStarts starts = level_starts_along(workspace_, order);
    return levels_from_far_side(workspace_, problem_, std::move(aggregates_), starts);
  }

  void follow_axes() {
    AxisReferences axes(workspace_, problem_);
    for (Word axis = 0; axis < AxisReferences::kAxes; ++axis) {
      if (axes.spans(axis)) consider_rows({axes.reference(axis), {}});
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
  SloanBudget budget_;
  Aggregates aggregates_;
  bool is_lattice_ = false;
  bool has_passed_ = false;
  bool wants_final_pass_ = true;
  BestSoFar best_so_far_;
  double progress_;
};

}  // namespace

Status order_by_sloan_passes(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering, Word attempt) {
  if (problem.elements.empty()) return workspace.status();
  ordering.elements = SloanSearch(workspace, problem, options, attempt).run();
  return workspace.status();
}

}  // namespace rf
