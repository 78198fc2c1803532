#pragma once

#include "order/auto/refine/elimination.h"
#include "order/auto/tuning.h"

namespace rf {

// Smooths the ragged fronts of an order at a few operations for each link, however far the pivots move.
//
// Pivots hold times instead of places, so that a move shifts no other pivot. The profile is then the sum of
// all the times less the sum of the variables' entry times. That is convex, and lowering it shortens every
// front at once, which serves each objective. What the times miss is that pivots cannot crowd together, so
// they are ranked afresh every few steps, and only a measured order is accepted.
class FrontRelaxation {
 public:
  static constexpr Word kMostPivots = Word{1} << 21;
  static std::uint64_t words_needed(std::uint64_t pivots, std::uint64_t variables) {
    return 3 * pivots + std::max(pivots, variables);
  }

  FrontRelaxation(const Elimination& graph, WordPool pool);

  // Replaces `best` if it finds a better order, and returns the score of `best`.
  Score improve(std::span<Word> best, const FrontCost& cost, const tuning::RelaxationSchedule& schedule);
  // That of the order which `improve` was last given.
  [[nodiscard]] Score given_score() const { return given_score_; }
  // About the links that `improve` visits.
  [[nodiscard]] std::uint64_t work(const tuning::RelaxationSchedule& schedule) const;

 private:
  void spread_times();
  [[nodiscard]] Word weighted_step(Word step, Word variable, Word pivot) const;
  void descend(Word step, bool backwards, bool hurries);
  void rank();
  void refine_locally(Word scans);
  void exchange(Word pivot, bool later);
  [[nodiscard]] Word entry_time(Word variable) const;

  const Elimination& graph_;
  Score given_score_;
  // Later than any pivot.
  Word end_;
  // The time that one unit of weight takes up.
  double ticks_per_weight_;
  std::span<Word> order_;
  std::span<Word> times_;
  // Signed speeds during the descent, and fronts when an order is measured.
  std::span<Word> speeds_;
  // Room for sorting, or the entry time of each variable.
  std::span<Word> spare_;
};

}  // namespace rf
