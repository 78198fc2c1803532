#include "order/auto/refine/front_relaxation.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace rf {
namespace {

// Times run this much finer than places.
constexpr unsigned kTickBits = 6;
constexpr Word kStepsPerRound = 8;
// In a hurry, so many variables look for their first pivots before any delays one. They lie far apart, so
// they seldom share a pivot, and the processor need not wait for one before it starts on the next.
constexpr Word kVariablesAtOnce = 8;
// The first pivot of a variable that has more is not moved later, since finding its successors in turn is
// quadratic.
constexpr std::size_t kMostPivotsOfVariable = 512;

using Four = std::int32_t __attribute__((vector_size(16)));

// Moves as many pivots as `Lanes` has room for.
template <class Lanes>
void come_forward(Word* times, Word* speeds, std::int32_t step, std::int32_t end) {
  Lanes time;
  Lanes speed;
  std::memcpy(&time, times, sizeof(Lanes));
  std::memcpy(&speed, speeds, sizeof(Lanes));
  speed -= step;
  speed = speed < end ? speed : end;
  speed -= speed / 8;
  time += speed - step;
  time = time < 0 ? 0 : time;
  time = time < end ? time : end;
  std::memcpy(times, &time, sizeof(Lanes));
  std::memcpy(speeds, &speed, sizeof(Lanes));
}

}  // namespace

FrontRelaxation::FrontRelaxation(const Elimination& graph, WordPool pool)
    : graph_(graph),
      end_((graph.size() + 1) << kTickBits),
      ticks_per_weight_((end_ - (1U << kTickBits)) / static_cast<double>(graph.total_weight())),
      order_(pool.take(graph.size())),
      times_(pool.take(graph.size())),
      speeds_(pool.take(graph.size())),
      spare_(pool.take(std::max(graph.size(), graph.variable_count()))) {}

std::uint64_t FrontRelaxation::work(const tuning::RelaxationSchedule& schedule) const {
  return (graph_.link_count() + std::uint64_t{6} * graph_.size() + 64) *
         (2 + schedule.rounds * kStepsPerRound + schedule.exchange_rounds * schedule.scans * 10);
}

void FrontRelaxation::spread_times() {
  if (!graph_.is_weighted()) {
    for (Word place = 0; place < order_.size(); ++place) times_[order_[place]] = (place + 1) << kTickBits;
    return;
  }
  // Each pivot stands in the middle of the time that its weight takes up.
  double before = 0;
  for (const Word pivot : order_) {
    const double weight = graph_.pivot_weights[pivot];
    times_[pivot] = 1 + static_cast<Word>((before + weight / 2) * ticks_per_weight_);
    before += weight;
  }
}

// A variable pushes in proportion to its weight, and a pivot yields in inverse proportion to its own.
inline Word FrontRelaxation::weighted_step(Word step, Word variable, Word pivot) const {
  // More would throw a light pivot far past the others.
  constexpr float kMostSteps = 6;
  const float steps =
      static_cast<float>(graph_.variable_weights[variable]) / static_cast<float>(graph_.pivot_weights[pivot]);
  return static_cast<Word>(static_cast<float>(step) * std::min(steps, kMostSteps));
}

// A subgradient step with momentum: each variable delays its first pivot, and every pivot comes forward.
// Unlike single exchanges, this gets whole pieces of a front over a ridge.
void FrontRelaxation::descend(Word step, bool backwards, bool hurries) {
  const Word variables = graph_.variable_count();
  const bool is_weighted = graph_.is_weighted();
  const Word last_time = end_;
  Word* const times = times_.data();
  Word* const speeds = speeds_.data();
  const PackedLists pivots_of = graph_.pivots_of;
  const Word stride = hurries ? (variables + kVariablesAtOnce - 1) / kVariablesAtOnce : variables;
  std::array<Word, kVariablesAtOnce> firsts{};
  for (Word count = 0; count < stride; ++count) {
    const Word start = backwards ? stride - 1 - count : count;
    for (Word variable = start, at = 0; variable < variables; variable += stride) {
      std::uint64_t first = ~std::uint64_t{0};
      for (const Word pivot : pivots_of[variable]) first = std::min(first, join_words(times[pivot], pivot));
      firsts[at++] = low_word(first);
    }
    for (Word variable = start, at = 0; variable < variables; variable += stride) {
      const Word first = firsts[at++];
      const Word push = is_weighted ? weighted_step(step, variable, first) : step;
      const Word delay = times[first] <= last_time ? push : 0;
      times[first] += delay;
      speeds[first] += delay;
    }
  }
  const auto end = static_cast<std::int32_t>(end_);
  const auto signed_step = static_cast<std::int32_t>(step);
  std::size_t pivot = 0;
  for (; pivot + sizeof(Four) / sizeof(Word) <= times_.size(); pivot += sizeof(Four) / sizeof(Word))
    come_forward<Four>(&times[pivot], &speeds_[pivot], signed_step, end);
  for (; pivot < times_.size(); ++pivot)
    come_forward<std::int32_t>(&times[pivot], &speeds_[pivot], signed_step, end);
}

// A stable radix sort of the order by time. The passes come in pairs, so that it ends where it began.
void FrontRelaxation::rank() {
  constexpr unsigned kMostDigitBits = 11;
  const auto bits = static_cast<unsigned>(std::bit_width(end_));
  const unsigned passes = bits <= 2 * kMostDigitBits ? 2 : 4;
  const unsigned digit_bits = (bits + passes - 1) / passes;
  const Word mask = (Word{1} << digit_bits) - 1;
  std::array<Word, std::size_t{1} << kMostDigitBits>
      counts;  // NOLINT(*-member-init): each pass sets its part.
  const std::span<Word> starts = std::span(counts).first(mask + 1);
  std::span<Word> from = order_;
  std::span<Word> to = spare_.first(order_.size());
  for (unsigned shift = 0; shift < passes * digit_bits; shift += digit_bits, std::swap(from, to)) {
    std::ranges::fill(starts, 0);
    for (const Word time : times_) ++starts[time >> shift & mask];
    Word start = 0;
    for (Word& count : starts) start += std::exchange(count, start);
    for (const Word pivot : from) to[starts[times_[pivot] >> shift & mask]++] = pivot;
  }
}

Word FrontRelaxation::entry_time(Word variable) const {
  Word entry = end_;
  for (const Word pivot : graph_.pivots_of[variable]) entry = std::min(entry, times_[pivot]);
  return entry;
}

// Moves the pivot nearly to one end of its free span, which makes room for its neighbour to do the same. So
// one scan can push a kink along the front, until a kink of the opposite sense cancels it.
inline void FrontRelaxation::exchange(Word pivot, bool later) {
  const Words variables = graph_.variables_of[pivot];
  const Word now = std::exchange(times_[pivot], end_);
  FreeSpan span;
  for (const Word variable : variables) {
    if (spare_[variable] == now && graph_.pivots_of[variable].size() <= kMostPivotsOfVariable)
      spare_[variable] = entry_time(variable);
    span.note(spare_[variable]);
  }
  if (graph_.is_weighted())
    span = weighted_span(graph_, pivot, span.to, [&](Word at) { return spare_[variables[at]]; });
  const Word margin = (span.to - span.from) / 16;
  const Word time = times_[pivot] = later ? span.to - margin : span.from + margin;
  for (const Word variable : variables) spare_[variable] = std::min(spare_[variable], time);
}

void FrontRelaxation::refine_locally(Word scans) {
  spread_times();
  for (Word variable = 0; variable < graph_.variable_count(); ++variable)
    spare_[variable] = entry_time(variable);
  for (Word scan = 0; scan < scans; ++scan) {
    for (const Word pivot : order_) exchange(pivot, false);
    for (Word place = graph_.size(); place-- != 0;) exchange(order_[place], true);
  }
  rank();
}

Score FrontRelaxation::improve(std::span<Word> best, const FrontCost& cost,
                               const tuning::RelaxationSchedule& schedule) {
  std::ranges::copy(best, order_.begin());
  measure_fronts(graph_, order_, times_, speeds_);
  Score least = given_score_ = score_of(graph_, cost, order_, speeds_);
  const std::uint64_t stride =
      static_cast<std::uint64_t>(mean_of(speeds_) * ticks_per_weight_) * schedule.stride / 16;
  const std::uint64_t first_step = std::min<std::uint64_t>(stride, end_ / 8);

  std::ranges::fill(speeds_, 0);
  const Word steps = schedule.rounds * kStepsPerRound;
  for (Word left = steps; left != 0;) {
    spread_times();
    for (Word step = 0; step < kStepsPerRound; ++step, --left) {
      descend(low_word(first_step * left / steps * left / steps), step % 2 != 0, schedule.hurries);
    }
    rank();
  }
  for (Word round = 0; round < schedule.exchange_rounds; ++round) {
    refine_locally(schedule.scans);
    measure_fronts(graph_, order_, times_, speeds_);
    const Score score = score_of(graph_, cost, order_, speeds_);
    if (score >= least) continue;
    least = score;
    std::ranges::copy(order_, best.begin());
  }
  return least;
}

}  // namespace rf
