#pragma once

#include "base/hash.h"
#include "order/auto/refine/elimination.h"

namespace rf {

// Simulated annealing by Hager's exchanges: one pivot moves to another place, at an exactly known cost.
class Annealing {
 public:
  static std::uint64_t words_needed(std::uint64_t pivots, std::uint64_t variables) {
    return 4 * pivots + 3 * variables + 2;
  }

  Annealing(const Elimination& graph, const FrontCost& cost, WordPool pool);

  // Cools from `heat`, in sixteenths of the mean front, while doing about `work` operations. Replaces
  // `best` if it meets a better order, and returns the score of `best`.
  Score improve(std::span<Word> best, Word heat, std::uint64_t work, Random& random);

  // The steps of a move. After `start`, pick a pivot up, ask what places would cost, and perhaps move it.
  void start(Words order);
  FreeSpan pick_up(Word pivot);
  std::int64_t cost_of_move(Word to);
  void move(Word to);
  [[nodiscard]] Words order() const { return order_; }
  [[nodiscard]] Words fronts() const { return fronts_.subspan(1); }

 private:
  [[nodiscard]] Word first_pivot(Word variable, Word except) const;
  template <bool kWeighted, class Visit>
  void for_each_changed_front(Word to, Visit visit);

  const Elimination& graph_;
  FrontCost cost_;
  std::span<Word> order_;
  std::span<Word> places_;
  // The front at each place, after one entry for the place before the first.
  std::span<Word> fronts_;
  // All zero between calls.
  std::span<Word> entering_;
  // For each variable, its first pivot.
  std::span<Word> firsts_;
  // The pivot picked up; and for each of its variables, the first other pivot and that one's place.
  Word pivot_ = 0;
  std::span<Word> rivals_;
  std::span<Word> entries_;
  std::uint64_t work_ = 0;
};

}  // namespace rf
