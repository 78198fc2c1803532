#include "order/auto/refine/segment_ring.h"

#include <algorithm>

namespace rf {
namespace {

// The order depends on what is left for the segments, so this must not depend on the size of a pointer.
constexpr std::size_t kSegmentBytes = 232;
static_assert(sizeof(Segment) <= kSegmentBytes);

tuning::RelaxationSchedule schedule_of(const SegmentRingPlan& plan, const NodeWeights& weights) {
  const auto& first = weights.uniform() ? tuning::kFirstSchedule : tuning::kFirstWeightedSchedule;
  const auto& later = weights.uniform() ? tuning::kLaterSchedule : tuning::kLaterWeightedSchedule;
  tuning::RelaxationSchedule schedule = plan.pass == 0 ? first : later;
  schedule.hurries = plan.hurries;
  return schedule;
}

}  // namespace

SegmentRing::SegmentRing(Workspace& workspace, std::uint64_t total_words, const NodeWeights& weights,
                         Exponent exponent, const SegmentRingPlan& plan, Writer& refined)
    : workspace_(workspace),
      weights_(weights),
      refined_(refined),
      segments_(workspace, plan.segments, "a segment of the order"),
      hurries_(plan.hurries) {
  const std::size_t shared = plan.memory - std::min(plan.memory, segments_.size() * kSegmentBytes);
  const auto& first_cuts = tuning::kFirstSegmentSixteenths;
  for (std::size_t at = 0; at < segments_.size(); ++at) {
    segments_[at].emplace(workspace, shared / segments_.size(), total_words, weights, exponent,
                          schedule_of(plan, weights),
                          at == 0 ? first_cuts[plan.pass % first_cuts.size()] : Segment::kWhole);
  }
}

SegmentRing::~SegmentRing() {
  for (std::optional<Segment>& segment : segments_) workspace_.finish(*segment);
}

void SegmentRing::add(Word index, Words nodes, const NodeUses& uses) {
  if (!workspace_.ok() || current().add(index, nodes, uses)) return;
  turn();
  if (current().add(index, nodes, uses)) return;
  // An element that no segment holds keeps its place.
  flush();
  for (std::size_t at = 0; at < nodes.size(); ++at)
    front_ += weights_.of(nodes[at]) * (uses.is_first(at) - uses.is_last(at));
  refined_.put(index, nodes);
}

void SegmentRing::flush() {
  for (std::size_t turns = 0; turns < segments_.size(); ++turns) turn();
}

void SegmentRing::turn() {
  front_ = current().close(front_, unsearched_ == 0);
  if (unsearched_ != 0) --unsearched_;
  if (!current().empty()) workspace_.start(current());
  current_ = (current_ + 1) % segments_.size();
  workspace_.finish(current());
  note_gain(current().gain());
  current().write(refined_);
}

void SegmentRing::note_gain(std::optional<double> gain) {
  if (!hurries_ || !gain) return;
  const bool is_idle = *gain < tuning::kLeastSegmentGain;
  unsearched_ = is_idle ? next_unsearched_ : 0;
  next_unsearched_ = is_idle ? std::min(2 * next_unsearched_, tuning::kMostUnsearchedSegments) : 1;
}

}  // namespace rf
