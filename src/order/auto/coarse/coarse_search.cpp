#include "order/auto/coarse/coarse_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "order/auto/coarse/arrangement.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the coarse order";

// Sets `levels` to each vertex's distance from `root`, and returns the farthest vertex.
Word find_levels(const CoarseGraph& graph, Word root, std::span<float> levels, std::span<Word> queue) {
  std::ranges::fill(levels, -1.0F);
  levels[root] = 0;
  queue[0] = root;
  Word reached = 1;
  for (Word at = 0; at < reached; ++at) {
    for (const WeightedArc& arc : graph.neighbours(queue[at])) {
      if (levels[arc.to] >= 0) continue;
      levels[arc.to] = levels[queue[at]] + 1;
      queue[reached++] = arc.to;
    }
  }
  return queue[reached - 1];
}

// Takes two vertices far apart, and places each vertex by the difference of its distances from them.
void place_from_end_to_end(Context& context, const CoarseGraph& graph, std::span<float> positions) {
  Buffer<Word> queue(context, graph.size(), kPurpose);
  Buffer<float> from_end(context, graph.size(), kPurpose);
  if (!context.ok()) return;
  const Word start = find_levels(graph, 0, positions, queue);
  const Word end = find_levels(graph, start, positions, queue);
  find_levels(graph, end, from_end, queue);
  for (Word vertex = 0; vertex < graph.size(); ++vertex) positions[vertex] -= from_end[vertex];
}

// The cheapest few orderings of one graph that differ from one another, as positions.
class Shortlist {
 public:
  Shortlist() = default;
  Shortlist(Context& context, Word count, Word size)
      : costs(context, count, kUnused, kPurpose),
        positions_(context, std::size_t{count} * size, kPurpose),
        size_(size) {}

  static constexpr double kUnused = std::numeric_limits<double>::infinity();
  std::span<float> positions(std::size_t ordering) { return {positions_.data() + ordering * size_, size_}; }

  // Takes the place of a dearer ordering that is much the same, or else of the dearest.
  void admit(std::span<const float> offered, double cost) {
    auto rival = static_cast<std::size_t>(std::ranges::max_element(costs) - costs.begin());
    for (std::size_t ordering = 0; ordering < costs.size(); ++ordering) {
      if (costs[ordering] != kUnused && alike(positions(ordering), offered)) rival = ordering;
    }
    if (cost >= costs[rival]) return;
    costs[rival] = cost;
    std::ranges::copy(offered, positions(rival).begin());
  }

  Buffer<double> costs;

 private:
  // In the same direction or the opposite one.
  static bool alike(std::span<const float> one, std::span<const float> other) {
    const double whole = std::ranges::max(one);
    double along = 0;
    double against = 0;
    for (std::size_t vertex = 0; vertex < one.size(); ++vertex) {
      along += std::abs(one[vertex] - other[vertex]);
      against += std::abs(whole - one[vertex] - other[vertex]);
    }
    return std::min(along, against) < tuning::kAlikeShare * whole * static_cast<double>(one.size());
  }

  Buffer<float> positions_;
  Word size_ = 0;
};

class MultilevelSearch {
 public:
  MultilevelSearch(Context& context, const CoarseSettings& settings)
      : context_(context), settings_(settings) {}

  // The recursion is as deep as the graph can be halved.
  Shortlist descend(const CoarseGraph& graph) {
    if (graph.size() <= tuning::kCoarsestSize) return try_starts(graph);
    const Coarsening coarser(context_, graph, random_);
    if (!context_.ok()) return {};
    if (!shrinks(graph, coarser)) return try_starts(graph);
    Shortlist coarse = descend(coarser.graph);
    // The spare orderings fall away as the graphs grow and their costs become truer.
    const bool prunes = coarse.costs.size() > settings_.results && graph.size() > tuning::kLargestWithSpares;
    Shortlist fine(context_, prunes ? settings_.results : low_word(coarse.costs.size()), graph.size());
    Buffer<float> positions(context_, graph.size(), kPurpose);
    for (std::size_t ordering = 0; ordering < coarse.costs.size() && context_.ok(); ++ordering) {
      if (coarse.costs[ordering] == Shortlist::kUnused) continue;
      const double cost = uncoarsen(graph, coarser, coarse.positions(ordering), positions);
      if (context_.ok()) fine.admit(positions, cost);
    }
    return fine;
  }

 private:
  static bool shrinks(const CoarseGraph& graph, const Coarsening& coarser) {
    return coarser.graph.size() > 1 && coarser.graph.size() < graph.size() - graph.size() / 8;
  }

  // Improves the order that `positions` give, leaves the new ones there, and returns its cost.
  double smooth_and_refine(const CoarseGraph& graph, std::span<float> positions) {
    smooth_positions(context_, graph, positions, tuning::kSmoothingRounds);
    Arrangement arrangement(context_, graph, settings_.exponent);
    if (!context_.ok()) return 0;
    arrangement.sort_by(positions);
    if (graph.size() <= tuning::kLargestRefined) arrangement.refine_locally(tuning::kRefinementRounds);
    arrangement.write_positions(positions);
    return arrangement.cost();
  }

  double uncoarsen(const CoarseGraph& graph, const Coarsening& coarser,
                   std::span<const float> coarse_positions, std::span<float> positions) {
    for (Word vertex = 0; vertex < graph.size(); ++vertex)
      positions[vertex] = coarse_positions[coarser.parent[vertex]];
    return smooth_and_refine(graph, positions);
  }

  double grow(const CoarseGraph& graph, std::span<float> positions) {
    Arrangement arrangement(context_, graph, settings_.exponent);
    double least = Shortlist::kUnused;
    for (Word attempt = 0; attempt < tuning::kGrowthAttempts && context_.ok(); ++attempt) {
      arrangement.grow_from(random_.below(graph.size()), tuning::kGrowthNoise, random_);
      arrangement.refine_locally(tuning::kRefinementRounds);
      if (arrangement.cost() >= least) continue;
      least = arrangement.cost();
      arrangement.write_positions(positions);
    }
    return least;
  }

  // Coarsens afresh down to a dozen or so vertices, grows an order there, and carries it back.
  double random_start(const CoarseGraph& graph, std::span<float> positions) {
    if (graph.size() <= tuning::kGrownSize) return grow(graph, positions);
    const Coarsening coarser(context_, graph, random_);
    Buffer<float> coarse_positions(context_, coarser.graph.size(), kPurpose);
    if (!context_.ok()) return 0;
    if (!shrinks(graph, coarser)) return grow(graph, positions);
    random_start(coarser.graph, coarse_positions);
    return context_.ok() ? uncoarsen(graph, coarser, coarse_positions, positions) : 0;
  }

  Shortlist try_starts(const CoarseGraph& graph) {
    Shortlist shortlist(context_, settings_.results + tuning::kSpareOrderings, graph.size());
    Buffer<float> positions(context_, graph.size(), kPurpose);
    const auto admit = [&](double cost) {
      if (context_.ok()) shortlist.admit(positions, cost);
    };
    place_from_end_to_end(context_, graph, positions);
    if (context_.ok()) admit(smooth_and_refine(graph, positions));
    if (graph.size() > tuning::kLargestGrown) return shortlist;
    const Word share = settings_.random_starts * std::min(graph.size(), tuning::kSizeForAllStarts) /
                       tuning::kSizeForAllStarts;
    const Word starts = std::max(share, graph.size() > tuning::kGrownSize ? tuning::kLeastStarts : 0);
    for (Word start = 0; start < starts && context_.ok(); ++start) {
      admit(random_start(graph, positions));
    }
    return shortlist;
  }

  Context& context_;
  const CoarseSettings& settings_;
  Random random_{1};
};

}  // namespace

std::uint64_t coarse_search_bytes(std::uint64_t vertices, std::uint64_t arcs, Word results) {
  // Levels shrink by an eighth at worst and about half as a rule; gaps in the arena take the rest.
  return arcs * sizeof(WeightedArc) * 5 / 2 + vertices * (80 + 8 * (results + tuning::kSpareOrderings)) +
         4096;
}

void search_coarse_orders(Context& context, const CoarseGraph& graph, const CoarseSettings& settings,
                          std::span<Word> orders) {
  Shortlist shortlist = MultilevelSearch(context, settings).descend(graph);
  if (!context.ok()) return;
  std::span<float> positions;
  for (Word result = 0; result < settings.results; ++result) {
    // With too few different orderings, the last is repeated.
    double* cheapest = std::ranges::min_element(shortlist.costs);
    if (std::exchange(*cheapest, Shortlist::kUnused) != Shortlist::kUnused) {
      positions = shortlist.positions(static_cast<std::size_t>(cheapest - shortlist.costs.begin()));
      if (graph.size() > tuning::kLargestRefined) flatten_positions(graph, positions);
    }
    const std::span<Word> order = orders.subspan(std::size_t{result} * graph.size(), graph.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Word vertex) { return std::pair(positions[vertex], vertex); });
  }
}

}  // namespace rf
