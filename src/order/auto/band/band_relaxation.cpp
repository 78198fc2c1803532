#include "order/auto/band/band_relaxation.h"

#include <numeric>

#include "order/auto/tuning.h"

namespace rf {
namespace {

// Fractions are integers over kOne, so that every platform takes the same steps.
constexpr int kFractionBits = 12;
constexpr std::int64_t kOne = 1 << kFractionBits;
constexpr std::int64_t percent(std::int64_t value) { return value * kOne / 100; }

constexpr std::int64_t kStiffness = percent(tuning::kBandStiffness);
constexpr std::int64_t kFirstSlack = percent(tuning::kBandSlack.least);
constexpr std::int64_t kLastSlack = percent(tuning::kBandSlack.most);

// The deeper the graph, the more momentum it keeps. `progress` is a fraction.
std::int64_t momentum_for(Word node_count, Word width, std::int64_t progress) {
  const std::int64_t full =
      std::clamp(kOne - 3 * kOne * width / node_count, percent(tuning::kBandMomentum.least),
                 percent(tuning::kBandMomentum.most));
  const std::int64_t square = progress * progress / kOne;
  const std::int64_t fifth_power = square * square * progress / (kOne * kOne);
  return full - full * fifth_power * percent(tuning::kBandMomentumFade) / (kOne * kOne);
}

}  // namespace

BandRelaxation::BandRelaxation(Context& context, Word capacity)
    : context_(context),
      places_(context, capacity, "a band"),
      extremes_(context, capacity, "a band"),
      velocities_(context, capacity, "a band"),
      order_(context, capacity, "a band"),
      counts_(context, capacity, "a band"),
      best_(context, capacity, "a band") {}

void BandRelaxation::start(const Scope& scope) {
  for (Word node = 0; node < scope.node_count; ++node) {
    places_[node] = order_[node] = best_[node] = node;
    velocities_[node] = 0;
  }
  best_width_ = kNoWord;
}

void BandRelaxation::keep_if_narrowest(const Scope& scope) {
  Word width = 0;
  for (Word place = scope.judged.first; place < scope.judged.end; ++place) {
    const Extremes extremes = extremes_[order_[place]];
    width = std::max({width, place - extremes.low, extremes.high - place});
  }
  if (width > best_width_) return;
  best_width_ = width;
  std::copy_n(order_.begin(), scope.node_count, best_.begin());
}

void BandRelaxation::move(const Scope& scope, Word step) {
  const auto [first, end] = scope.movable;
  const std::int64_t progress = kOne * step / scope.steps;
  const std::int64_t slack =
      best_width_ * (kFirstSlack + (kLastSlack - kFirstSlack) * progress / kOne) / kOne;
  const std::int64_t momentum = momentum_for(scope.node_count, best_width_, progress);

  // A counting sort by the place that each node aims at. The extremes are no longer needed, so `low` holds
  // each node's aim and `high` the new order.
  std::fill(counts_.begin() + first, counts_.begin() + end, 0);
  for (Word node = first; node < end; ++node) {
    Extremes& extremes = extremes_[node];
    const std::int64_t place = places_[node];
    const std::int64_t force = std::max<std::int64_t>(extremes.high - place - slack, 0) -
                               std::max<std::int64_t>(place - extremes.low - slack, 0);
    const std::int64_t shift =
        (momentum * velocities_[node] + kStiffness * force + kOne / 2) >> kFractionBits;
    extremes.low = static_cast<Word>(std::clamp<std::int64_t>(place + shift, first, end - 1));
    ++counts_[extremes.low];
  }
  std::exclusive_scan(counts_.begin() + first, counts_.begin() + end, counts_.begin() + first, first);
  for (Word place = first; place < end; ++place) {
    const Word node = order_[place];
    const Word new_place = counts_[extremes_[node].low]++;
    velocities_[node] = static_cast<std::int32_t>(new_place - place);
    places_[node] = new_place;
    extremes_[new_place].high = node;
  }
  for (Word place = first; place < end; ++place) order_[place] = extremes_[place].high;
}

}  // namespace rf
