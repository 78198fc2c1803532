#include "order/partition/resident_search.h"

#include <bit>
#include <utility>

#include "order/partition/coarsening.h"
#include "order/partition/pair_refinement.h"
#include "order/partition/recursive_bisection.h"
#include "order/partition/stray_pieces.h"

namespace rf::partition {
namespace {

// Enough to go on from a level of this size, if it is not coarsened.
std::uint64_t least_words(HypergraphSize size, std::uint64_t groups) {
  const std::uint64_t refining =
      std::max(pair_refinement_words(size, groups) + size.words(), stray_piece_words(size, groups));
  return size.vertices + std::max(recursive_bisection_words(size), Loads::words_for(groups) + refining);
}

// Not every mesh has connected groups of equal weight. So the stray pieces up to `heaviest` join their
// neighbours only if the balance can then be restored at little cost. Returns false if it could not.
bool try_joining_pieces(const Hypergraph& graph, Word heaviest, std::span<Word> groups, Loads& loads,
                        WordPool pool) {
  const std::span<Word> before = pool.take(groups.size());
  std::ranges::copy(groups, before.begin());
  const std::int64_t excess = loads.excess();
  // Restoring the balance may cut off new pieces.
  Word rounds = 0;
  for (; rounds < kJoiningRounds && move_stray_pieces(graph, heaviest, groups, loads, pool); ++rounds)
    rebalance_pairs(graph, groups, loads, pool);
  if (rounds == 0) return true;
  if (loads.excess() <= excess && static_cast<double>(graph.weight_of_cut(groups)) <=
                                      kPriceOfConnection * static_cast<double>(graph.weight_of_cut(before)))
    return true;
  for (Word vertex = 0; vertex < graph.vertex_count(); ++vertex)
    loads.move(std::exchange(groups[vertex], before[vertex]), before[vertex], graph.vertex_weight(vertex));
  return false;
}

class ResidentSearch {
 public:
  ResidentSearch(const Quotas& quotas, const Circumstances& given)
      : quotas_(quotas),
        given_(given),
        coarsest_size_(std::max(kCoarsestPerPart * quotas.groups, kCoarsestOfAll)),
        random_(given.finest_pins) {}

  // The recursion is as deep as the hypergraph can be coarsened.
  void descend(const Hypergraph& graph, Word level, std::span<Word> groups, WordPool pool) {
    const std::int64_t slack =
        level == 0 && given_.is_finest ? 0 : slack_of_level(quotas_.total, graph.vertex_count());
    WordPool rest = pool;
    const auto heaviest = low_word(2 * static_cast<std::uint64_t>(quotas_.total) / coarsest_size_ + 1);
    const std::optional<Coarsening> coarser = graph.vertex_count() > 3 * coarsest_size_ / 2
                                                  ? coarsen(graph, heaviest, random_, rest)
                                                  : std::nullopt;
    if (coarser && rest.rest().size() >=
                       coarser->graph.vertex_count() + least_words(coarser->graph.size(), quotas_.groups)) {
      const std::span<Word> coarse_groups = rest.take(coarser->graph.vertex_count());
      descend(coarser->graph, level + 1, coarse_groups, rest);
      for (Word vertex = 0; vertex < graph.vertex_count(); ++vertex)
        groups[vertex] = coarse_groups[coarser->parents[vertex]];
    } else {
      start(graph, slack, groups, pool);
    }

    Loads loads = loads_of(graph, slack, groups, pool);
    refine_pairs(graph, groups, loads, refinement_of(graph, groups, level), pool);
    if (level == 0) rebalance_pairs(graph, groups, loads, pool);
    // Small pieces can nearly always join a neighbour, and large ones in a mesh but not in a tree.
    if (!try_joining_pieces(graph, kNoWord, groups, loads, pool))
      (void)try_joining_pieces(
          graph, low_word(static_cast<std::uint64_t>(quotas_.total) / quotas_.groups / kSmallPiecesInGroup),
          groups, loads, pool);
    if (level != 0 || !given_.is_finest || !loads.needs_force()) return;
    for (Word vertex = 0; vertex < graph.vertex_count(); ++vertex)
      groups[vertex] = loads.force(groups[vertex], graph.vertex_weight(vertex));
  }

 private:
  // The best of several recursive bisections, each of them the best of several tries, as far as the effort
  // goes.
  void start(const Hypergraph& graph, std::int64_t slack, std::span<Word> groups, WordPool pool) {
    const std::uint64_t bisected =
        graph.size().pins * static_cast<std::uint64_t>(std::bit_width(quotas_.groups - 1)) + 1;
    const std::uint64_t affordable = given_.search.bisected_pins * given_.finest_pins / bisected;
    const Word tries = low_word(std::clamp<std::uint64_t>(affordable, 1, kMostBisectionTries));
    const std::span<Word> tried = pool.take(groups.size());
    std::pair<std::int64_t, std::uint64_t> best;
    for (Word attempt = 0; attempt < std::clamp<std::uint64_t>(affordable / tries, 1, kMostStarts);
         ++attempt) {
      bisect_recursively(graph, quotas_, slack / 2, tries, random_, tried, pool);
      WordPool rest = pool;
      Loads loads = loads_of(graph, slack, tried, rest);
      refine_pairs(graph, tried, loads, kCoarseRefinement, rest);
      const std::pair cost(loads.excess(), graph.weight_of_cut(tried));
      if (attempt != 0 && cost >= best) continue;
      best = cost;
      std::ranges::copy(tried, groups.begin());
    }
  }

  [[nodiscard]] Refinement refinement_of(const Hypergraph& graph, Words groups, Word level) const {
    std::uint64_t cut_pins = 0;
    for (Word net = 0; net < graph.net_count(); ++net)
      cut_pins += graph.is_cut(net, groups) ? graph.pins(net).size() : 0;
    if (cut_pins * given_.search.pins_per_cut_pin <= given_.finest_pins) return kWideRefinement;
    return level == 0 ? given_.search.of_finest : kCoarseRefinement;
  }

  Loads loads_of(const Hypergraph& graph, std::int64_t slack, Words groups, WordPool& pool) const {
    Loads loads(quotas_, slack, pool);
    for (Word vertex = 0; vertex < graph.vertex_count(); ++vertex)
      loads.add(groups[vertex], graph.vertex_weight(vertex));
    return loads;
  }

  const Quotas& quotas_;
  const Circumstances& given_;
  std::uint64_t coarsest_size_;
  Random random_;
};

}  // namespace

std::uint64_t searching_words(HypergraphSize size, std::uint64_t groups) {
  return std::max(least_words(size, groups), size.words() * 9 / 4);
}

void search_in_memory(const Hypergraph& graph, const Quotas& quotas, const Circumstances& circumstances,
                      std::span<Word> groups, WordPool pool) {
  ResidentSearch(quotas, circumstances).descend(graph, 0, groups, pool);
}

}  // namespace rf::partition
