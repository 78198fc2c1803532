#include <cmath>
#include <limits>
#include <numeric>

#include "order/dissection/edge_cut.h"
#include "order/dissection/matching.h"
#include "order/dissection/separator.h"

namespace rf::dissection {
namespace {

class MultilevelSearch {
 public:
  using Refinement = void(const PackedGraph&, const Balance&, Separator&, WordPool);

  MultilevelSearch(const PackedGraph& finest, const Balance& balance, Search search, Refinement* refine)
      : balance_(balance),
        refine_(refine),
        tries_(finest.size() >= kLeastRetried ? search.tries : 1),
        retried_size_(finest.size() / kRetriedFraction + 2 * kCoarsestSize),
        total_(std::accumulate(finest.vertex_weights.begin(), finest.vertex_weights.end(), std::uint64_t{0})),
        heaviest_(static_cast<Word>(kHeaviestCoarseVertex * static_cast<double>(total_) / kCoarsestSize) + 2),
        random_(finest.size()) {}

  // The recursion is as deep as the graph can be halved. The pool has room for a copy of the sides and for
  // refining.
  Separator descend(const PackedGraph& graph, std::span<Word> sides, WordPool pool, bool is_retried = false) {
    if (!is_retried && tries_ > 1 && graph.size() <= retried_size_ &&
        pool.rest().size() >= 2 * least_words(graph)) {
      return best_of(tries_, sides, pool,
                     [&](std::span<Word> tried, WordPool rest) { return descend(graph, tried, rest, true); });
    }
    WordPool rest = pool;
    const std::optional<Matching> coarser =
        graph.size() > kCoarsestSize ? match_heavy_edges(graph, heaviest_, random_, rest, least_words(graph))
                                     : std::nullopt;
    if (!coarser) {
      const double size = graph.size();
      is_tangled_ = is_tangled_ || size > kLargestCoarsest ||
                    static_cast<double>(graph.arc_count()) > kTangledDensity * size * size;
      return best_of(kGrowthAttempts, sides, pool,
                     [&](std::span<Word> tried, WordPool free) { return grow_side(graph, tried, free); });
    }
    const std::span<Word> coarse_sides = rest.take(coarser->graph.size());
    Separator separator{sides, descend(coarser->graph, coarse_sides, rest, is_retried).weights};
    for (Word vertex = 0; vertex < graph.size(); ++vertex)
      sides[vertex] = coarse_sides[coarser->parents[vertex]];
    refine_(graph, balance_, separator, pool);
    return separator;
  }

  Separator best_descent(const PackedGraph& graph, Word attempts, std::span<Word> sides, WordPool pool) {
    if (attempts == 1) return descend(graph, sides, pool);
    return best_of(attempts, sides, pool,
                   [&](std::span<Word> tried, WordPool rest) { return descend(graph, tried, rest, true); });
  }

  [[nodiscard]] bool is_tangled() const { return is_tangled_; }

 private:
  // Enough for a level of this size, and so for a smaller one with its sides.
  static std::size_t least_words(const PackedGraph& graph) {
    return refining_words(graph.size()) + 2 * std::size_t{graph.size()};
  }

  template <class Attempt>
  Separator best_of(Word attempts, std::span<Word> sides, WordPool pool, Attempt attempt) {
    const std::span<Word> tried = pool.take(sides.size());
    Separator best{sides};
    for (double least = std::numeric_limits<double>::infinity(); attempts != 0; --attempts) {
      const SideWeights weights = attempt(tried, pool).weights;
      if (balance_.cost(weights) >= least) continue;
      least = balance_.cost(weights);
      best.weights = weights;
      std::ranges::copy(tried, sides.begin());
    }
    return best;
  }

  // Side 0 grows breadth first from a random vertex, with the separator as its rim.
  Separator grow_side(const PackedGraph& graph, std::span<Word> sides, WordPool pool) {
    std::ranges::fill(sides, 1);
    Separator separator{sides, {0, total_, 0}};
    const std::span<Word> queue = WordPool(pool).take(graph.size());
    Word seed = random_.below(graph.size());
    for (std::size_t at = 0, count = 0; separator.weights[1] != 0; ++at) {
      const double left = static_cast<double>(separator.weights[0]) * (1 - balance_.share);
      const double right = static_cast<double>(separator.weights[1]) * balance_.share;
      // Stopping at the end of a component leaves the separator empty, which is worth some imbalance.
      if (left >= right * (at == count ? 1 - balance_.most_imbalance : 1)) break;
      if (at == count) {
        while (sides[seed] != 1) seed = (seed + 1) % graph.size();
        queue[count++] = seed;
      }
      separator.move(graph, queue[at], 0);
      for (const Word end : graph.neighbours(queue[at])) {
        if (sides[end] != 1) continue;
        queue[count++] = end;
        separator.move(graph, end, kBetween);
      }
    }
    refine_(graph, balance_, separator, pool);
    return separator;
  }

  const Balance& balance_;
  Refinement* refine_;
  bool is_tangled_ = false;
  Word tries_;
  Word retried_size_;
  std::uint64_t total_;
  Word heaviest_;
  Random random_;
};

void refine_by_cuts(const PackedGraph& graph, const Balance& balance, Search search, Separator& separator,
                    WordPool pool) {
  for (Word round = 0; round < search.cuts && refine_by_cut(graph, balance, separator, pool); ++round)
    refine_by_moves(graph, balance, separator, pool);
}

// On such a graph, which elements of high order give, the coarse levels say little of the finest separator.
bool is_uneven(const PackedGraph& graph) {
  const auto [least, most] = std::ranges::minmax(graph.vertex_weights);
  const std::uint64_t total =
      std::accumulate(graph.vertex_weights.begin(), graph.vertex_weights.end(), std::uint64_t{0});
  // A few heavy links do not make it so.
  return most / kUnevenWeights >= least && total / graph.size() / 2 >= least;
}

bool has_hub(const PackedGraph& graph) {
  for (Word vertex = 0; vertex < graph.size(); ++vertex) {
    if (is_hub(graph.degree(vertex), graph.vertex_weights[vertex], graph.size(), graph.arc_count()))
      return true;
  }
  return false;
}

}  // namespace

void refine_separator(const PackedGraph& graph, const Balance& balance, Search search, Separator& separator,
                      WordPool pool) {
  refine_by_moves(graph, balance, separator, pool);
  refine_by_cuts(graph, balance, search, separator, pool);
}

Separator find_edge_cut(const PackedGraph& graph, const Balance& balance, Search search,
                        std::span<Word> sides, WordPool pool) {
  return MultilevelSearch(graph, balance, search, refine_edge_cut).descend(graph, sides, pool);
}

Separator find_separator(PackedGraph& graph, const Balance& balance, Search search, std::span<Word> sides,
                         WordPool pool) {
  MultilevelSearch by_vertices(graph, balance, search, refine_by_moves);
  Separator separator =
      by_vertices.best_descent(graph, search.is_finest && is_uneven(graph) ? search.tries : 1, sides, pool);
  const bool is_small = graph.size() < kLeastCut;
  const bool is_one_sided = std::abs(balance.imbalance(separator.weights)) > kLeastShrinkage;
  if (!is_small && !is_one_sided) refine_by_cuts(graph, balance, search, separator, pool);
  // A small piece is not worth a second search, but a small graph of clusters may stand for a large part.
  const bool is_worth_a_look = !is_small || !search.is_finest;
  separator.is_irregular = is_one_sided || (is_worth_a_look && (by_vertices.is_tangled() || has_hub(graph)));
  if (!separator.is_irregular || !search.is_finest) return separator;

  weigh_edges(graph);
  const std::span<Word> other_sides = pool.take(graph.size());
  Separator other = find_edge_cut(graph, balance, search, other_sides, pool);
  cover_edge_cut(graph, other, pool);
  refine_separator(graph, balance, search, other, pool);
  if (balance.cost(other.weights) < balance.cost(separator.weights)) {
    separator.weights = other.weights;
    std::ranges::copy(other_sides, sides.begin());
  }
  return separator;
}

}  // namespace rf::dissection
