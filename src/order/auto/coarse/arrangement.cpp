#include "order/auto/coarse/arrangement.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "order/auto/tuning.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the coarse order";

double mean_gap(const CoarseGraph& graph, std::span<const float> positions) {
  double gaps = 0;
  for (Word vertex = 0; vertex < graph.size(); ++vertex) {
    for (const WeightedArc& arc : graph.neighbours(vertex))
      gaps += std::abs(positions[arc.to] - positions[vertex]);
  }
  return gaps / static_cast<double>(graph.arc_count());
}

// How far the neighbours lie ahead of the vertex on average, none counting for more than `gap_limit`.
float mean_offset(const CoarseGraph& graph, std::span<const float> positions, Word vertex, float gap_limit) {
  float offsets = 0;
  float weight = 0;
  for (const WeightedArc& arc : graph.neighbours(vertex)) {
    offsets += arc.weight * std::clamp(positions[arc.to] - positions[vertex], -gap_limit, gap_limit);
    weight += arc.weight;
  }
  return offsets / weight;
}

}  // namespace

Arrangement::Arrangement(Context& context, const CoarseGraph& graph, Exponent exponent)
    : graph_(graph),
      exponent_(exponent),
      order_(context, graph.size(), kPurpose),
      place_(context, graph.size(), kPurpose),
      cut_before_(context, std::size_t{graph.size()} + 1, 0.0, kPurpose),
      link_(context, graph.size(), 0.0F, kPurpose) {}

void Arrangement::recount(Word from, Word to) {
  for (Word at = from; at < to; ++at) place_[order_[at]] = at;
  for (Word at = from; at < to; ++at) {
    double change = 0;
    for (const WeightedArc& arc : graph_.neighbours(order_[at]))
      change += place_[arc.to] < at ? -arc.weight : arc.weight;
    cut_before_[at + 1] = cut_before_[at] + change;
  }
}

void Arrangement::sort_by(std::span<float> positions) {
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [&](Word left, Word right) {
    return std::pair(positions[left], left) < std::pair(positions[right], right);
  });
  recount(0, graph_.size());
}

void Arrangement::grow_from(Word seed, double noise, Random& random) {
  // Until the order is whole, `link_` is by vertex, and holds the weight of its edges into the region.
  std::iota(order_.begin(), order_.end(), 0);
  for (Word at = 0, chosen = seed; at < graph_.size(); ++at) {
    std::swap(order_[at], order_[chosen]);
    for (const WeightedArc& arc : graph_.neighbours(order_[at])) link_[arc.to] += arc.weight;
    double best = -1;
    for (Word other = at + 1; other < graph_.size(); ++other) {
      if (link_[order_[other]] == 0 && best >= 0) continue;
      double all = 0;
      for (const WeightedArc& arc : graph_.neighbours(order_[other])) all += arc.weight;
      const double share = link_[order_[other]] / all * (1 + noise * random.unit());
      if (share <= best) continue;
      best = share;
      chosen = other;
    }
  }
  link_.fill(0);
  recount(0, graph_.size());
}

// Returns the gain. Passing a vertex changes only the cuts on its two sides, so each place costs one step.
double Arrangement::move_to_best(Word vertex) {
  const Word from = place_[vertex];
  Word first = from;
  Word last = from;
  for (const WeightedArc& arc : graph_.neighbours(vertex)) {
    link_[place_[arc.to]] = arc.weight;
    first = std::min(first, place_[arc.to]);
    last = std::max(last, place_[arc.to]);
  }
  first = std::max(first, from - std::min(from, tuning::kFarthestMove));
  last = std::min(last, from + tuning::kFarthestMove);
  const double vertex_weight = graph_.vertex_weights[vertex];
  const double present_cost = vertex_weight * weigh(cut_before_[from] + cut_before_[from + 1]);
  double least = present_cost * (1 - 1e-9);
  Word best = from;
  // Tries each place from here to `end`. `own` is what the vertex adds to a cut by standing before it. `sign`
  // is -1 when the vertex moves later, so that the cuts that it passes lose that amount.
  const auto scan = [&](double sign, Word end, Word step) {
    double own = cut_before_[from + 1] - cut_before_[from];
    double others = 0;
    for (Word at = from; at != end;) {
      at += step;
      const double both = cut_before_[at] + cut_before_[at + 1];
      const double own_before = std::exchange(own, own + sign * 2 * link_[at]);
      others += graph_.vertex_weights[order_[at]] * (weigh(both + sign * (own_before + own)) - weigh(both));
      const double cost =
          others + vertex_weight * weigh(2 * cut_before_[sign < 0 ? at + 1 : at] + sign * own);
      if (cost >= least) continue;
      least = cost;
      best = at;
    }
  };
  scan(-1, last, 1);
  scan(1, first, kNoWord);
  for (const WeightedArc& arc : graph_.neighbours(vertex)) link_[place_[arc.to]] = 0;
  if (best == from) return 0;
  Word* order = order_.data();
  if (best > from) {
    std::rotate(order + from, order + from + 1, order + best + 1);
  } else {
    std::rotate(order + best, order + from, order + from + 1);
  }
  recount(std::min(from, best), std::max(from, best) + 1);
  return present_cost - least;
}

void Arrangement::refine_locally(Word most_rounds) {
  for (Word round = 0; round < most_rounds; ++round) {
    double gain = 0;
    for (Word vertex = 0; vertex < graph_.size(); ++vertex) gain += move_to_best(vertex);
    if (gain <= total() / tuning::kLeastGainDivisor) return;
  }
}

double Arrangement::total() const {
  double sum = 0;
  for (Word at = 0; at < graph_.size(); ++at) {
    sum += graph_.vertex_weights[order_[at]] * weigh(cut_before_[at] + cut_before_[at + 1]);
  }
  return sum;
}

double Arrangement::cost() const {
  const double mean =
      total() / std::accumulate(graph_.vertex_weights.begin(), graph_.vertex_weights.end(), 0.0);
  if (exponent_ == Exponent::infinite) return std::sqrt(std::sqrt(std::sqrt(mean)));
  return exponent_ == Exponent::one ? mean : std::sqrt(mean);
}

void Arrangement::write_positions(std::span<float> positions) const {
  double passed = 0;
  for (const Word vertex : order_) {
    positions[vertex] = static_cast<float>(passed + graph_.vertex_weights[vertex] / 2.0);
    passed += graph_.vertex_weights[vertex];
  }
}

void smooth_positions(Context& context, const CoarseGraph& graph, std::span<float> positions, Word rounds) {
  Buffer<float> before(context, graph.size(), kPurpose);
  if (!context.ok() || graph.arc_count() == 0) return;
  for (Word round = 0; round < rounds; ++round) {
    std::ranges::copy(positions, before.begin());
    const auto gap_limit = static_cast<float>(tuning::kGapLimit * mean_gap(graph, positions));
    for (Word vertex = 0; vertex < graph.size(); ++vertex)
      positions[vertex] += tuning::kSmoothingStep * mean_offset(graph, before, vertex, gap_limit);
  }
}

// Over-relaxed and in place, a round counts for about eight of smooth_positions.
void flatten_positions(const CoarseGraph& graph, std::span<float> positions) {
  const float length = std::ranges::max(positions);
  if (graph.arc_count() == 0 || length < tuning::kLeastFlattenedWeight) return;
  const double gaps = length / mean_gap(graph, positions);
  const auto rounds =
      static_cast<Word>(std::min(gaps * gaps / tuning::kSquareGapsPerRound, tuning::kMostFlatteningRounds));
  for (Word round = 0; round < rounds; ++round) {
    const auto gap_limit = static_cast<float>(tuning::kGapLimit * mean_gap(graph, positions));
    for (Word count = 0; count < graph.size(); ++count) {
      const Word vertex = round % 2 == 0 ? count : graph.size() - 1 - count;
      positions[vertex] += tuning::kFlatteningStep * mean_offset(graph, positions, vertex, gap_limit);
    }
  }
}

}  // namespace rf
