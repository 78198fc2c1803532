#include "order/auto/in_core/component_search.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "order/auto/in_core/annealing.h"
#include "order/auto/in_core/random_start.h"
#include "order/auto/refine/front_relaxation.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

using tuning::kFinalists;

// What the hungriest of random_start, FrontRelaxation and Annealing takes. They use the same words in turn.
constexpr Word kStepWordsPerNode = 7;
static_assert(kRandomStartWordsPerNode <= kStepWordsPerNode);
// The finalists, a trial, and a step.
static_assert(kComponentSearchWordsPerNode == kFinalists + 1 + kStepWordsPerNode);

class ComponentSearch {
 public:
  ComponentSearch(Context& context, const Elimination& graph, Exponent exponent, WordPool pool)
      : context_(context), graph_(graph), trial_(pool.take(graph.size())), pool_(pool), cost_(exponent, 1) {
    std::iota(trial_.begin(), trial_.end(), 0);
    for (Finalist& finalist : finalists_)
      std::ranges::copy(trial_, (finalist.order = pool_.take(graph.size())).begin());
    const std::span<Word> fronts = WordPool(pool_).take(graph.size());
    measure_fronts(graph, best(), trial_, fronts);
    cost_ = FrontCost(exponent, std::ranges::max(fronts));
    for (Finalist& finalist : finalists_) finalist.score = score_of(graph, cost_, best(), fronts);
  }

  Words run(std::uint64_t work) {
    try_starts(work / 2);
    for (Finalist& finalist : finalists_) refine(finalist, work / 4 / kFinalists);
    std::ranges::swap(finalists_[0], *std::ranges::min_element(finalists_, {}, &Finalist::score));
    refine(finalists_[0], work / 4);
    return best();
  }

 private:
  struct Finalist {
    std::span<Word> order;
    Score score;
  };

  [[nodiscard]] Words best() const { return finalists_[0].order; }

  // Fresh Sloan orders alternate with variations of the finalists. Each is briefly improved, then judged.
  void try_starts(std::uint64_t work) {
    const std::uint64_t scan_work = graph_.link_count() + std::uint64_t{8} * graph_.size();
    for (std::uint64_t done = 0, trial = 0; done < work && context_.poll(); ++trial) {
      if (trial < 2) {
        std::ranges::copy(best(), trial_.begin());
        if (trial == 1) std::ranges::reverse(trial_);
      } else if (trial % 2 == 0) {
        random_start(graph_, pool_, random_, trial_);
      } else {
        vary(finalists_[random_.below(kFinalists)].order);
      }
      FrontRelaxation relaxation(graph_, pool_);
      const tuning::RelaxationSchedule schedule{.rounds = 8, .stride = 16U << random_.below(4)};
      relaxation.improve(trial_, cost_, schedule);
      admit(Annealing(graph_, cost_, pool_).improve(trial_, 2, 24 * scan_work, random_));
      done += relaxation.work(schedule) + 40 * scan_work;
    }
  }

  // Makes a trial of `order` with a part reversed, or with two parts swapped.
  void vary(Words order) {
    std::ranges::copy(order, trial_.begin());
    // A third of the cuts fall on an end.
    const Word margin = graph_.size() / 4;
    std::array<Word*, 3> cuts{};
    for (Word*& cut : cuts) {
      cut = trial_.data() +
            (std::clamp(random_.below(graph_.size() + 2 * margin), margin, graph_.size() + margin) - margin);
    }
    std::ranges::sort(cuts);
    if (random_.below(2) == 0) {
      std::reverse(cuts[0], cuts[2]);
    } else {
      std::rotate(cuts[0], cuts[1], cuts[2]);
    }
  }

  void admit(const Score& score) {
    Finalist& worst = *std::ranges::max_element(finalists_, {}, &Finalist::score);
    if (score >= worst.score || std::ranges::count(finalists_, score, &Finalist::score) != 0) return;
    std::swap(worst.order, trial_);
    worst.score = score;
  }

  void refine(Finalist& finalist, std::uint64_t work) {
    FrontRelaxation relaxation(graph_, pool_);
    const Word rounds = low_word(
        std::min<std::uint64_t>(work / 4 / relaxation.work({.rounds = 1, .exchange_rounds = 0}), 256));
    for (const Word stride : {48U, 16U}) {
      if (rounds < 4 || !context_.poll()) break;
      finalist.score = relaxation.improve(finalist.order, cost_, {rounds, stride, 4});
    }
    for (const Word heat : {4U, 1U}) {
      if (!context_.poll()) break;
      finalist.score = Annealing(graph_, cost_, pool_).improve(finalist.order, heat, work / 4, random_);
    }
  }

  Context& context_;
  const Elimination& graph_;
  std::span<Word> trial_;
  WordPool pool_;
  FrontCost cost_;
  std::array<Finalist, kFinalists> finalists_;
  Random random_{1};
};

}  // namespace

Words search_component(Context& context, const Elimination& graph, Exponent exponent, WordPool pool,
                       std::uint64_t work) {
  return ComponentSearch(context, graph, exponent, pool).run(work);
}

}  // namespace rf
