#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <span>

#include "base/word_pool.h"
#include "order/auto/exponent.h"
#include "order/order.h"

namespace rf {

// Lists laid end to end. `starts` has one more entry than there are lists.
struct PackedLists {
  Words starts;
  const Word* items = nullptr;

  [[nodiscard]] Word size() const { return low_word(starts.size() - 1); }
  Words operator[](Word list) const { return {items + starts[list], items + starts[list + 1]}; }
};

// What decides the wavefronts when some nodes are eliminated in any order.
//
// The pivots are those nodes: the fully summed variables. A front variable, or variable for short, is a node
// that is not yet in the front at the outset. Its pivots are itself and its neighbours, as far as they are
// pivots, and it enters the front when the first of them is eliminated. Every variable has a pivot.
//
// The two kinds are numbered apart, since in a segment of a longer order some variables outlast the segment,
// and some pivots have entered the front before it.
struct Elimination {
  PackedLists variables_of;
  PackedLists pivots_of;
  Word front_before = 0;
  // Both are empty if every node weighs 1. Fronts count weights.
  Words pivot_weights = {};
  Words variable_weights = {};

  [[nodiscard]] bool is_weighted() const { return !pivot_weights.empty(); }
  [[nodiscard]] Word weight_of_pivot(Word pivot) const { return is_weighted() ? pivot_weights[pivot] : 1; }
  [[nodiscard]] Word weight_of_variable(Word variable) const {
    return is_weighted() ? variable_weights[variable] : 1;
  }
  // Of the pivots.
  [[nodiscard]] std::uint64_t total_weight() const;
  [[nodiscard]] Word mean_weight() const { return low_word(total_weight() / size()); }

  [[nodiscard]] Word size() const { return variables_of.size(); }
  [[nodiscard]] Word variable_count() const { return pivots_of.size(); }
  [[nodiscard]] Word link_count() const { return variables_of.starts.back() - variables_of.starts.front(); }
};

// Leave a pivot out, and note when each of its variables would enter. Eliminated before the last but one of
// these times, the pivot brings in two variables or more and widens the front. After the last, it lingers in
// the front for nothing. Anywhere between, one variable enters as the pivot leaves.
struct FreeSpan {
  Word from = 0;
  Word to = 0;

  void note(Word entry) {
    from = std::max(from, std::min(to, entry));
    to = std::max(to, entry);
  }
};

// The free span under weights. Eliminated within it, the pivot brings in just as much weight as it takes out.
// Often there is no such time, and the span shrinks to that at which the balance turns. `entry_of(at)` gives
// the entry of the pivot's variable number `at`.
template <class EntryOf>
FreeSpan weighted_span(const Elimination& graph, Word pivot, Word last_entry, EntryOf entry_of) {
  // Each scan goes back by one time of entry. A heavy pivot among many light variables is cut short.
  constexpr Word kMostScans = 8;
  const Words variables = graph.variables_of[pivot];
  const Word own_weight = graph.pivot_weights[pivot];
  FreeSpan span;
  Word brought = 0;
  for (Word scan = 0, time = last_entry; scan < kMostScans && brought <= own_weight; ++scan) {
    if (brought < own_weight) span.to = time;
    span.from = time;
    if (time == 0) break;
    Word earlier = 0;
    for (Word at = 0; at < variables.size(); ++at) {
      const Word entry = entry_of(at);
      brought += graph.variable_weights[variables[at]] * Word{entry == time};
      earlier = std::max(earlier, entry * Word{entry < time});
    }
    time = earlier;
  }
  return span;
}

// What one wavefront adds to the objective. The largest front is approached through the eighth power.
class FrontCost {
 public:
  // `typical` is about the largest front to be expected.
  FrontCost(Exponent exponent, Word typical) : exponent_(exponent), scale_(1.0 / std::max(typical, 1U)) {}

  [[nodiscard]] bool linear() const { return exponent_ == Exponent::one; }
  [[nodiscard]] bool minimises_largest() const { return exponent_ == Exponent::infinite; }
  std::int64_t operator()(Word front) const {
    if (linear()) return front;
    if (!minimises_largest()) return std::int64_t{front} * front;
    // Products alone, which round alike everywhere.
    double power = std::min(front * scale_, 3.0);
    power *= power;
    power *= power;
    return static_cast<std::int64_t>(power * power * 0x1p24) + front;
  }
  // For a pivot whose `weight` unknowns leave the front one after another. The scale differs from that of
  // unweighted pivots, so that sums of large weights stay in range.
  std::int64_t operator()(Word front, Word weight) const {
    constexpr double kResolution = 4;
    if (linear() || minimises_largest()) return (*this)(front)*weight;
    const double middle = front - 0.5 * (weight - 1);
    return static_cast<std::int64_t>(middle * middle * scale_ * kResolution * weight);
  }

 private:
  Exponent exponent_;
  double scale_;
};

// Less is better.
struct Score {
  // 0 unless the largest front is the objective.
  Word largest = 0;
  std::int64_t total = 0;

  auto operator<=>(const Score&) const = default;
};

// The wavefront at each place of `order`. `places` is set to the inverse of `order`.
void measure_fronts(const Elimination& graph, Words order, std::span<Word> places, std::span<Word> fronts);

// `fronts` are those of `order`.
Score score_of(const Elimination& graph, const FrontCost& cost, Words order, Words fronts);
// Rounded down. There must be a front.
Word mean_of(Words fronts);

}  // namespace rf
