#include "order/auto/band/bandwidth.h"

#include <algorithm>
#include <utility>

#include "mesh/figures.h"
#include "mesh/mesh.h"
#include "mesh/weights.h"
#include "order/auda/auda.h"
#include "order/auto/band/band_windows.h"
#include "order/auto/tuning.h"
#include "order/node_key.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// A node key, with the elements' nodes named by their places in it.
struct Band {
  Permutation key;
  ElementFile elements;
  // Those of the places.
  Weights weights;
  MatrixFigures figures;
};

Band band_of(Workspace& workspace, const Problem& problem, Permutation key) {
  ElementFile elements =
      with_nodes_renamed(workspace, problem.elements, places_in(workspace, key, problem.node_count));
  Weights weights;
  if (!problem.weights.uniform()) {
    Writer counts(workspace);
    for (Reader nodes(workspace, key); !nodes.done();) counts.push(problem.weights.of(nodes.pop()));
    weights.dof_counts = counts.finish();
  }
  const MatrixFigures figures = measure_matrix(workspace, elements, low_word(key.words()), weights);
  return {std::move(key), std::move(elements), std::move(weights), figures};
}

Word bandwidth_in_nodes(Workspace& workspace, const Band& band) {
  if (band.weights.uniform()) return low_word(band.figures.bandwidth);
  return low_word(measure_matrix(workspace, band.elements, low_word(band.key.words())).bandwidth);
}

// Replies 1 the first time that a node is asked about.
struct FirstTime {
  using Cell = std::uint8_t;
  static constexpr bool kTakesValue = false;
  static constexpr bool kNotesNothing = true;
  static void note(Cell& /*cell*/, Word /*value*/) {}
  static Word reply(Cell& cell, Word /*value*/) { return std::exchange(cell, Cell{1}) == 0 ? 1 : 0; }
};

// Numbering by first use interleaves the first two layers of nodes, and by last use the last two, which
// doubles the band there. So the first half goes by last use, and the rest by first use.
Permutation nodes_in_layers(Workspace& workspace, const ElementFile& elements, Word node_count) {
  const Permutation by_last = nodes_by_use(workspace, elements, node_count, NodeNumbering::last_use);
  const Permutation by_first = nodes_by_use(workspace, elements, node_count, NodeNumbering::first_use);
  const auto for_each_mention = [&](auto visit) {
    Reader reader(workspace, by_last);
    for (std::uint64_t left = by_last.words() / 2; left != 0 && !reader.done(); --left) visit(reader.pop());
    for (reader = Reader(workspace, by_first); !reader.done();) visit(reader.pop());
  };
  Writer key(workspace);
  KeyedTable<FirstTime> is_new(workspace, node_count, workspace.spare(3));
  for_each_mention([&](Word node) { is_new.request(node); });
  is_new.resolve();
  for_each_mention([&](Word node) {
    if (is_new.reply(node) != 0) key.push(node);
  });
  return key.finish();
}

Word steps_for(const Problem& problem, Effort effort) {
  const Word normal = tuning::kBandSteps.clamp(tuning::kBandWords / problem.elements.words());
  return normal * tuning::limits_of(effort).band_steps_percent / 100;
}

// Never wider than `band`.
Band relaxed_band(Workspace& workspace, const Problem& problem, Band band, Word steps) {
  const auto after = [&](const Band& before, const BandPass& pass, bool& has_seams) {
    const RelaxedBand result = relax_band(workspace, before.elements, before.weights.dof_counts, pass);
    has_seams = result.has_seams;
    return band_of(workspace, problem, look_up(workspace, result.places, before.key));
  };
  const Word bandwidth = low_word(band.figures.bandwidth);
  BandPass pass{low_word(band.key.words()), bandwidth_in_nodes(workspace, band),
                low_word(tuning::kToleratedBandShare.of(bandwidth)), steps};
  bool has_seams = false;
  Band result = after(band, pass, has_seams);
  if (has_seams) {
    pass.bandwidth = bandwidth_in_nodes(workspace, result);
    pass.mends_seams = true;
    result = after(result, pass, has_seams);
  }
  return std::move(result.figures.bandwidth < bandwidth ? result : band);
}

Status adopt_either_direction(Workspace& workspace, const Problem& problem, Band band, Ordering& ordering) {
  band.elements = {};
  Band reverse = band_of(workspace, problem, reversed_words(workspace, band.key));
  reverse.elements = {};
  ordering = {};
  ordering.node_key = std::move(reverse.figures.profile < band.figures.profile ? reverse.key : band.key);
  ordering.elements = elements_by_nodes(workspace, problem.elements, problem.node_count, ordering.node_key);
  return workspace.status();
}

}  // namespace

Status order_for_bandwidth(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                           std::span<const ElementFile> small_fronts, Ordering& ordering) {
  RF_TRY(order_auda(workspace, problem, options, ordering));
  const auto start_from = [&](const ElementFile& elements) {
    return band_of(workspace, problem, nodes_in_layers(workspace, elements, problem.node_count));
  };
  Band best = start_from(ordering.elements);
  if (best.key.empty()) return workspace.status();
  ordering = {};
  workspace.begin_stage("narrowing the band", 0.7);
  const Word steps = steps_for(problem, options.effort);
  best = relaxed_band(workspace, problem, std::move(best), steps);
  for (const ElementFile& small_front : small_fronts) {
    Band other = start_from(small_front);
    if (other.key.empty()) continue;
    other = relaxed_band(workspace, problem, std::move(other), steps);
    if (other.figures.bandwidth < best.figures.bandwidth) best = std::move(other);
  }
  return adopt_either_direction(workspace, problem, std::move(best), ordering);
}

Status adopt_band(Workspace& workspace, const Problem& problem, Permutation node_key, Ordering& ordering) {
  return adopt_either_direction(workspace, problem, band_of(workspace, problem, std::move(node_key)),
                                ordering);
}

}  // namespace rf
