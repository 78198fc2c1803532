#include "order/auto/auto.h"

#include <array>
#include <span>
#include <utility>

#include "mesh/weights.h"
#include "order/auto/band/bandwidth.h"
#include "order/auto/band/bandwidth_search.h"
#include "order/auto/in_core/whole_graph_search.h"
#include "order/auto/refine/exchange.h"
#include "order/auto/sloan/candidate.h"
#include "order/auto/sloan/sloan_search.h"
#include "order/auto/tuning.h"
#include "order/dissection/least_fill.h"
#include "order/objective.h"
#include "order/supervariables/supervariables.h"

namespace rf {
namespace {

Word search_count(Workspace& workspace, const Problem& problem, Effort effort) {
  const bool is_tiny = problem.elements.words() <= tuning::kTinyMeshWords &&
                       workspace.arena().capacity() >= tuning::kLeastArenaForSecondSearch;
  return is_tiny && effort != Effort::fast ? 2 : 1;
}

Word exchange_passes(const Problem& problem, const OrderOptions& options) {
  const tuning::Bounds bounds = tuning::limits_of(problem, options).exchange_passes;
  return bounds.clamp(bounds.least + tuning::kExchangeWords / (problem.elements.words() + 1));
}

FrontFigures front_of(Workspace& workspace, const Problem& problem, const ElementFile& elements) {
  Weights weights;
  if (!problem.weights.uniform()) {
    Writer counts(workspace);
    for (Word node = 0; node < problem.node_count; ++node) counts.push(problem.weights.of(node));
    weights.dof_counts = counts.finish();
  }
  return measure_front(workspace, elements, problem.node_count, weights);
}

Status search_and_refine(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                         Word attempt, Ordering& ordering) {
  const Word passes = exchange_passes(problem, options);
  RefinementStart start;
  RF_TRY(
      order_by_sloan_passes(workspace, problem, options, ordering, attempt, passes != 0 ? &start : nullptr));
  if (start.passes_done < passes) {
    workspace.begin_stage("refining", kProgressAfterSloanPasses);
    ordering.elements =
        refine_by_exchanges(workspace, ordering.elements, problem.node_count,
                            row_of(options.objective).exponent, passes, problem.weights, std::move(start));
  }
  return workspace.status();
}

}  // namespace

Status order_auto(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering) {
  return search_supervariables(workspace, problem, options, ordering);
}

Status search_small_front(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                          Ordering& ordering) {
  const Exponent exponent = row_of(options.objective).exponent;
  RF_TRY(search_and_refine(workspace, problem, options, 0, ordering));
  if (search_count(workspace, problem, options.effort) > 1) {
    Ordering rival;
    RF_TRY(search_and_refine(workspace, problem, options, 1, rival));
    const double to_beat = cost_of(front_of(workspace, problem, ordering.elements), exponent);
    if (cost_of(front_of(workspace, problem, rival.elements), exponent) < to_beat)
      ordering = std::move(rival);
  }
  if (options.effort != Effort::best) return workspace.status();
  return search_whole_graph(workspace, problem, exponent, ordering);
}

Status search_narrow_band(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                          Ordering& ordering) {
  constexpr std::array kObjectives{Objective::front, Objective::profile};
  std::array<ElementFile, kObjectives.size()> small_fronts;
  const std::size_t count =
      options.effort == Effort::fast ? 0 : search_count(workspace, problem, options.effort);
  for (std::size_t at = 0; at < count; ++at) {
    Ordering found;
    RF_TRY(order_by_sloan_passes(workspace, problem, {.objective = kObjectives[at], .effort = Effort::fast},
                                 found));
    small_fronts[at] = std::move(found.elements);
  }
  RF_TRY(order_for_bandwidth(workspace, problem, options, std::span(small_fronts).first(count), ordering));
  return options.effort == Effort::best ? search_bandwidth(workspace, problem, ordering) : workspace.status();
}

Status search_small_fill(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                         Ordering& ordering) {
  return order_for_least_fill(workspace, problem, options.effort, ordering);
}

}  // namespace rf
