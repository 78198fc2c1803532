#include "order/auto/band/band_repair.h"

#include <algorithm>
#include <utility>

namespace rf {
namespace {

constexpr Word kPartnersTried = 8;
constexpr Word kFirstUrgency = 1;
// Keeps the costs of a swap within 64 bits.
constexpr Word kMostUrgency = 1 << 14;

}  // namespace

BandRepair::BandRepair(Context& context, const Graph& graph, const NodeWeights& weights, Random& random,
                       std::uint64_t& work)
    : graph_(graph),
      weights_(weights),
      random_(random),
      work_(work),
      order_(context, graph.size(), "a band"),
      places_(context, graph.size(), "a band"),
      urgencies_(context, graph.size(), "a band"),
      suspects_(context, graph.size(), "a band"),
      suspected_(context, graph.size(), "a band") {
  if (!weights.uniform())
    offsets_ = Buffer<Word>(context, graph.size() + std::uint64_t{1}, Word{0}, "a band");
}

Word BandRepair::narrow(std::span<Word> order, Word width, Word goal, std::uint64_t patience,
                        std::uint64_t limit) {
  size_ = low_word(order.size());
  for (Word place = 0; place < size_; ++place) places_[order_[place] = order[place]] = place;
  for (Word place = 0; place < size_ && !offsets_.empty(); ++place)
    offsets_[place + 1] = offsets_[place] + weights_.of(order[place]);
  for (; width > goal && work_ < limit; --width) {
    set_target(width - 1);
    if (!meet_target(std::min(limit, work_ + patience))) break;
    std::copy_n(order_.begin(), size_, order.begin());
  }
  return width;
}

void BandRepair::set_target(Word target) {
  target_ = target;
  suspect_count_ = 0;
  for (const Word vertex : order_.first(size_)) {
    urgencies_[vertex] = kFirstUrgency;
    suspected_[vertex] = false;
  }
  for (const Word vertex : order_.first(size_)) suspect_long_edges(vertex);
}

bool BandRepair::meet_target(std::uint64_t limit) {
  while (suspect_count_ != 0 && work_ < limit) {
    Word& vertex = suspects_[random_.below(suspect_count_)];
    if (relieve(vertex)) continue;
    suspected_[vertex] = false;
    vertex = suspects_[--suspect_count_];
  }
  return suspect_count_ == 0;
}

// False if the vertex has no edge over the target.
bool BandRepair::relieve(Word vertex) {
  Word lowest = size_ - 1;
  Word highest = 0;
  for (const Word neighbour : graph_.neighbours(vertex)) {
    lowest = std::min(lowest, places_[neighbour]);
    highest = std::max(highest, places_[neighbour]);
  }
  std::int64_t from = first_within_reach(highest);
  std::int64_t to = last_within_reach(lowest);
  work_ += graph_.degree(vertex) + 8;
  const std::int64_t place = places_[vertex];
  if (from <= place && place <= to) return false;
  // If no place suits all the neighbours, those between the bounds are the least bad.
  if (from > to) std::swap(from, to);

  Word partner = vertex;
  std::int64_t least_change = 1;
  for (Word tried = 0; tried < kPartnersTried && least_change >= 0; ++tried) {
    // Near places are the likeliest to suit the partner too.
    const Word offset = random_.below(random_.below(static_cast<Word>(to - from + 1)) + 1);
    const Word other = order_[static_cast<Word>(place < from ? from + offset : to - offset)];
    if (other == vertex || weights_.of(other) != weights_.of(vertex)) continue;
    if (const std::int64_t change = cost_change(vertex, other); change < least_change) {
      least_change = change;
      partner = other;
    }
  }
  if (partner != vertex) swap(vertex, partner);
  if (least_change >= 0) urgencies_[vertex] = std::min(urgencies_[vertex] + 1, kMostUrgency);
  return true;
}

// The first place from which an edge to `place` meets the target, or `place` itself.
std::int64_t BandRepair::first_within_reach(Word place) const {
  if (offsets_.empty()) return place - std::min(place, target_);
  const auto is_too_far = [&](Word offset) { return offsets_[place + 1] - 1 - offset > target_; };
  return std::partition_point(offsets_.begin(), offsets_.begin() + place, is_too_far) - offsets_.begin();
}

std::int64_t BandRepair::last_within_reach(Word place) const {
  if (offsets_.empty()) return place + std::min(size_ - 1 - place, target_);
  const auto is_near = [&](Word end) { return end - 1 - offsets_[place] <= target_; };
  const Word* const ends = offsets_.begin() + 1;
  return std::partition_point(ends + place + 1, ends + size_, is_near) - ends - 1;
}

std::int64_t BandRepair::excess(Word place, Word other_place) const {
  const auto [low, high] = std::minmax(place, other_place);
  const Word length = offsets_.empty() ? high - low : offsets_[high + 1] - 1 - offsets_[low];
  return std::max<std::int64_t>(std::int64_t{length} - target_, 0);
}

// What moving `vertex` to the place of `other`, and `other` to its place, adds to the excess, times the
// urgencies.
std::int64_t BandRepair::cost_change(Word vertex, Word other) {
  std::int64_t change = 0;
  for (const auto& [moved, partner] : {std::pair(vertex, other), std::pair(other, vertex)}) {
    for (const Word neighbour : graph_.neighbours(moved)) {
      if (neighbour == partner) continue;
      const Word place = places_[neighbour];
      change += (excess(places_[partner], place) - excess(places_[moved], place)) *
                (urgencies_[moved] + urgencies_[neighbour]);
    }
    work_ += graph_.degree(moved) + 4;
  }
  return change;
}

void BandRepair::swap(Word vertex, Word other) {
  std::swap(order_[places_[vertex]], order_[places_[other]]);
  std::swap(places_[vertex], places_[other]);
  suspect_long_edges(vertex);
  suspect_long_edges(other);
}

void BandRepair::suspect(Word vertex) {
  if (!std::exchange(suspected_[vertex], true)) suspects_[suspect_count_++] = vertex;
}

void BandRepair::suspect_long_edges(Word vertex) {
  for (const Word neighbour : graph_.neighbours(vertex)) {
    if (excess(places_[vertex], places_[neighbour]) == 0) continue;
    suspect(vertex);
    suspect(neighbour);
  }
  work_ += graph_.degree(vertex);
}

}  // namespace rf
