#include "order/auto/in_core/annealing.h"

#include <bit>
#include <utility>

namespace rf {
namespace {

// Temperatures are in 256ths of what one more node in one front costs.
constexpr std::uint64_t kLeastTemperature = 32;

// About -256 log2(u) for a uniform u, without a library function that may round differently elsewhere.
std::uint64_t exponential(Word bits) {
  const int zeros = std::countl_zero(bits | 1);
  return static_cast<Word>(zeros) * 256 + 511 - (bits << zeros >> 23);
}

}  // namespace

Annealing::Annealing(const Elimination& graph, const FrontCost& cost, WordPool pool)
    : graph_(graph),
      cost_(cost),
      order_(pool.take(graph.size())),
      places_(pool.take(graph.size())),
      fronts_(pool.take(graph.size() + 1)),
      entering_(pool.take(graph.size() + 1)),
      firsts_(pool.take(graph.variable_count())),
      rivals_(pool.take(graph.variable_count())),
      entries_(pool.take(graph.variable_count())) {}

// The variable's earliest pivot other than `except`, or kNoWord if it has none.
inline Word Annealing::first_pivot(Word variable, Word except) const {
  Word place = kNoWord;
  for (const Word pivot : graph_.pivots_of[variable]) {
    place = std::min(place, pivot == except ? kNoWord : places_[pivot]);
  }
  return place == kNoWord ? kNoWord : order_[place];
}

void Annealing::start(Words order) {
  std::ranges::copy(order, order_.begin());
  std::ranges::fill(entering_, 0);
  fronts_[0] = graph_.front_before + 1;
  measure_fronts(graph_, order_, places_, fronts_.subspan(1));
  for (Word variable = 0; variable < graph_.variable_count(); ++variable)
    firsts_[variable] = first_pivot(variable, kNoWord);
}

FreeSpan Annealing::pick_up(Word pivot) {
  pivot_ = pivot;
  FreeSpan span;
  Word at = 0;
  for (const Word variable : graph_.variables_of[pivot]) {
    Word rival = firsts_[variable];
    if (rival == pivot) {
      rival = first_pivot(variable, pivot);
      work_ += graph_.pivots_of[variable].size();
    }
    rivals_[at] = rival;
    span.note(entries_[at++] = rival == kNoWord ? graph_.size() : places_[rival]);
  }
  work_ += 3 * at + 24;
  if (graph_.is_weighted())
    return weighted_span(graph_, pivot, span.to, [&](Word variable) { return entries_[variable]; });
  return span;
}

// Calls `visit(place, front, weight)` with the new front of each place that the move changes, and the weight
// of its new pivot. Each is the old front of the next place over, corrected by the pivot itself and by the
// variables that it alone brings in. The last of these places has the same pivots behind it as before.
template <bool kWeighted, class Visit>
void Annealing::for_each_changed_front(Word to, Visit visit) {
  const Word from = places_[pivot_];
  const Words variables = graph_.variables_of[pivot_];
  const Words entries = entries_.first(variables.size());
  const auto weight_at = [&](Word place) { return kWeighted ? graph_.pivot_weights[order_[place]] : 1; };
  const Word own = weight_at(from);
  Word alone = 0;
  for (std::size_t at = 0; at < entries.size(); ++at) {
    const Word weight = kWeighted ? graph_.variable_weights[variables[at]] : 1;
    entering_[entries[at]] += weight;
    alone += entries[at] >= from ? weight : 0;
  }
  for (Word place = from; place < to; ++place) {
    alone -= entering_[place + 1];
    visit(place, fronts_[place + 2] + own - alone, weight_at(place + 1));
  }
  if (kWeighted && to > from) visit(to, fronts_[to + 1] - weight_at(to) + own, own);
  if (kWeighted && to < from) visit(from, fronts_[from + 1] - own + weight_at(from - 1), weight_at(from - 1));
  for (Word place = from; place-- > to;) {
    alone += entering_[place];
    const Word before = place != 0 ? weight_at(place - 1) : 1;
    visit(place, fronts_[place] - (place == to ? before : own) + alone, place == to ? own : before);
  }
  for (const Word entry : entries) entering_[entry] = 0;
  work_ += 2 * entries.size() + std::size_t{2} * (std::max(from, to) - std::min(from, to));
}

std::int64_t Annealing::cost_of_move(Word to) {
  std::int64_t change = 0;
  if (graph_.is_weighted()) {
    for_each_changed_front<true>(to, [&](Word place, Word front, Word weight) {
      change += cost_(front, weight) - cost_(fronts_[place + 1], graph_.pivot_weights[order_[place]]);
    });
    return change;
  }
  if (!cost_.linear()) {
    for_each_changed_front<false>(to, [&](Word place, Word front, Word /*weight*/) {
      change += cost_(front) - cost_(fronts_[place + 1]);
    });
    return change;
  }
  // The sum over the changed places telescopes.
  const Word from = places_[pivot_];
  const Words entries = entries_.first(graph_.variables_of[pivot_].size());
  if (to > from) {
    for (const Word entry : entries) change -= std::clamp(entry, from + 1, to + 1) - (from + 1);
    return change + fronts_[to + 1] - fronts_[from + 1] + (to - from);
  }
  for (const Word entry : entries) change += std::clamp(entry + 1, to, from) - to;
  return change + fronts_[to] - fronts_[from] - (from - to);
}

void Annealing::move(Word to) {
  const Word from = places_[pivot_];
  Word at = 0;
  for (const Word variable : graph_.variables_of[pivot_]) {
    const bool first = entries_[at] >= (to > from ? to + 1 : to);
    firsts_[variable] = first ? pivot_ : rivals_[at];
    ++at;
  }
  const auto store = [&](Word place, Word front, Word /*weight*/) { fronts_[place + 1] = front; };
  if (graph_.is_weighted()) {
    for_each_changed_front<true>(to, store);
  } else {
    for_each_changed_front<false>(to, store);
  }
  for (Word place = from; place < to; ++place) places_[order_[place] = order_[place + 1]] = place;
  for (Word place = from; place > to; --place) places_[order_[place] = order_[place - 1]] = place;
  places_[order_[to] = pivot_] = to;
}

Score Annealing::improve(std::span<Word> best, Word heat, std::uint64_t work, Random& random) {
  start(best);
  Score least = score_of(graph_, cost_, order_, fronts());
  const Word size = graph_.size();
  const Word typical = cost_.minimises_largest() ? least.largest : mean_of(fronts());
  // The temperature and `exponential` each count in 256ths.
  const Word weight = std::min(graph_.mean_weight(), typical);
  const std::int64_t node_cost = graph_.is_weighted()
                                     ? cost_(typical, weight) - cost_(typical - weight, weight)
                                     : cost_(typical) - cost_(typical - 1);
  const double unit = static_cast<double>(node_cost) / 65536;
  const std::uint64_t hottest = std::uint64_t{typical / weight} * heat * 16;
  for (work_ = 0; work_ < work;) {
    const std::uint64_t left = (work - work_) * 1024 / work;
    const std::uint64_t temperature = kLeastTemperature + (hottest * left * left >> 20);
    const Word radius = low_word(std::min<std::uint64_t>(2 + temperature / 128, size));
    for (Word pivot = 0; pivot < size && work_ < work; ++pivot) {
      const FreeSpan span = pick_up(pivot);
      const Word first = std::max(span.from, radius) - radius;
      const Word to = first + random.below(std::min(span.to + radius, size) - first);
      if (to == places_[pivot]) continue;
      const double allowed = unit * static_cast<double>(temperature * exponential(low_word(random.next())));
      if (static_cast<double>(cost_of_move(to)) <= allowed) move(to);
    }
    const Score score = score_of(graph_, cost_, order_, fronts());
    if (score >= least) continue;
    least = score;
    std::ranges::copy(order_, best.begin());
  }
  return least;
}

}  // namespace rf
