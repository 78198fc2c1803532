#include "order/auto/refine/elimination.h"

#include <numeric>

namespace rf {

std::uint64_t Elimination::total_weight() const {
  return is_weighted() ? std::accumulate(pivot_weights.begin(), pivot_weights.end(), std::uint64_t{0})
                       : size();
}

void measure_fronts(const Elimination& graph, Words order, std::span<Word> places, std::span<Word> fronts) {
  for (Word place = 0; place < order.size(); ++place) places[order[place]] = place;
  std::ranges::fill(fronts, 0);
  for (Word variable = 0; variable < graph.variable_count(); ++variable) {
    Word entry = kNoWord;
    for (const Word pivot : graph.pivots_of[variable]) entry = std::min(entry, places[pivot]);
    fronts[entry] += graph.weight_of_variable(variable);
  }
  Word front = graph.front_before;
  for (Word place = 0; place < order.size(); ++place) {
    fronts[place] += front;
    front = fronts[place] - graph.weight_of_pivot(order[place]);
  }
}

Score score_of(const Elimination& graph, const FrontCost& cost, Words order, Words fronts) {
  Score score;
  for (Word place = 0; place < order.size(); ++place) {
    const Word front = fronts[place];
    if (cost.minimises_largest()) score.largest = std::max(score.largest, front);
    score.total += graph.is_weighted() ? cost(front, graph.pivot_weights[order[place]]) : cost(front);
  }
  return score;
}

Word mean_of(Words fronts) {
  return low_word(std::accumulate(fronts.begin(), fronts.end(), std::uint64_t{0}) / fronts.size());
}

}  // namespace rf
