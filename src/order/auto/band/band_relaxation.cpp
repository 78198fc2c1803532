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
std::int64_t momentum_for(Word length, Word width, std::int64_t progress) {
  const std::int64_t full = std::clamp(kOne - 3 * kOne * width / length, percent(tuning::kBandMomentum.least),
                                       percent(tuning::kBandMomentum.most));
  const std::int64_t square = progress * progress / kOne;
  const std::int64_t fifth_power = square * square * progress / (kOne * kOne);
  return full - full * fifth_power * percent(tuning::kBandMomentumFade) / (kOne * kOne);
}

}  // namespace

BandRelaxation::BandRelaxation(Context& context, Word capacity, bool is_weighted)
    : context_(context),
      places_(context, capacity, "a band"),
      extremes_(context, capacity, "a band"),
      velocities_(context, capacity, "a band"),
      order_(context, capacity, "a band"),
      counts_(context, capacity, "a band"),
      best_(context, capacity, "a band") {
  if (is_weighted) offsets_ = Buffer<Word>(context, capacity + std::uint64_t{1}, "a band");
}

void BandRelaxation::start(const Scope& scope) {
  for (Word node = 0; node < scope.node_count; ++node) {
    places_[node] = order_[node] = best_[node] = node;
    velocities_[node] = 0;
  }
  best_width_ = kNoWord;
  if (!scope.weights.empty()) add_up_weights(scope);
}

void BandRelaxation::add_up_weights(const Scope& scope) {
  offsets_[0] = 0;
  for (Word place = 0; place < scope.node_count; ++place)
    offsets_[place + 1] = offsets_[place] + scope.weights[order_[place]];
}

template <bool kWeighted>
void BandRelaxation::keep_if_narrowest(const Scope& scope) {
  const auto length = [&](Word low, Word high) {
    return offset_of<kWeighted>(high + 1) - 1 - offset_of<kWeighted>(low);
  };
  Word width = 0;
  for (Word place = scope.judged.first; place < scope.judged.end; ++place) {
    const Extremes extremes = extremes_[order_[place]];
    width = std::max({width, length(extremes.low, place), length(place, extremes.high)});
  }
  if (width > best_width_) return;
  best_width_ = width;
  std::copy_n(order_.begin(), scope.node_count, best_.begin());
}

template <bool kWeighted>
void BandRelaxation::move(const Scope& scope, Word step) {
  const auto offset = [&](Word place) -> std::int64_t { return offset_of<kWeighted>(place); };
  const Word first = scope.movable.first;
  const Word end = scope.movable.end;
  const std::int64_t progress = kOne * step / scope.steps;
  const std::int64_t slack =
      best_width_ * (kFirstSlack + (kLastSlack - kFirstSlack) * progress / kOne) / kOne;
  const std::int64_t momentum = momentum_for(offset_of<kWeighted>(scope.node_count), best_width_, progress);
  const double places_per_weight = (end - first) / static_cast<double>(offset(end) - offset(first));

  // A counting sort by the place that each node aims at. The extremes are no longer needed, so `low` holds
  // each node's aim and `high` the new order.
  std::fill(counts_.begin() + first, counts_.begin() + end, 0);
  for (Word node = first; node < end; ++node) {
    Extremes& extremes = extremes_[node];
    const std::int64_t from = offset(places_[node]);
    const std::int64_t to = offset(places_[node] + 1) - 1;
    const std::int64_t force = std::max<std::int64_t>(offset(extremes.high + 1) - 1 - from - slack, 0) -
                               std::max<std::int64_t>(to - offset(extremes.low) - slack, 0);
    const std::int64_t shift =
        (momentum * velocities_[node] + kStiffness * force + kOne / 2) >> kFractionBits;
    std::int64_t aim = (from + to) / 2 + shift;
    if (kWeighted)
      aim = first + static_cast<std::int64_t>(static_cast<double>(aim - offset(first)) * places_per_weight);
    extremes.low = static_cast<Word>(std::clamp<std::int64_t>(aim, first, end - 1));
    ++counts_[extremes.low];
  }
  std::exclusive_scan(counts_.begin() + first, counts_.begin() + end, counts_.begin() + first, first);
  for (Word place = first; place < end; ++place) {
    const Word node = order_[place];
    const Word new_place = counts_[extremes_[node].low]++;
    // Under weights the new offset is not known yet.
    velocities_[node] = static_cast<std::int32_t>((kWeighted ? 0 : new_place) - offset(place));
    places_[node] = new_place;
    extremes_[new_place].high = node;
  }
  for (Word place = first; place < end; ++place) order_[place] = extremes_[place].high;
  if (!kWeighted) return;
  add_up_weights(scope);
  for (Word place = first; place < end; ++place)
    velocities_[order_[place]] = static_cast<std::int32_t>(velocities_[order_[place]] + offset(place));
}

template <bool kWeighted>
void BandRelaxation::take_step(const Scope& scope, Word step) {
  keep_if_narrowest<kWeighted>(scope);
  if (step < scope.steps) move<kWeighted>(scope, step);
}

template void BandRelaxation::take_step<false>(const Scope& scope, Word step);
template void BandRelaxation::take_step<true>(const Scope& scope, Word step);

}  // namespace rf
