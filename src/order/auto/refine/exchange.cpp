#include "order/auto/refine/exchange.h"

#include <algorithm>
#include <optional>

#include "mesh/lifetimes.h"
#include "order/auto/refine/segment.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

// One segment serves if it holds the whole mesh, or if the memory is too small to share.
std::size_t segment_count(std::size_t memory, Word node_count) {
  const std::size_t nodes_in_one = std::min(memory, tuning::kMostSegmentBytes) / tuning::kSegmentBytesPerNode;
  if (node_count <= nodes_in_one || memory < 2 * tuning::kLeastSharedSegmentBytes) return 1;
  return std::clamp<std::size_t>(memory / tuning::kMostSegmentBytes, 2, tuning::kMostSegments);
}

// Segments that take turns, so that some are searched while another is written and filled again.
class SegmentRing {
 public:
  SegmentRing(Workspace& workspace, Buffer<std::optional<Segment>>& segments, Lifetimes& lifetimes,
              const NodeWeights& weights, Writer& out)
      : workspace_(workspace), segments_(segments), lifetimes_(lifetimes), weights_(weights), out_(out) {}

  void add(Record element) {
    if (current().add(element, lifetimes_)) return;
    turn();
    if (current().add(element, lifetimes_)) return;
    // An element that no segment holds keeps its place.
    flush();
    for (const Word node : element_nodes(element)) {
      const Word use = lifetimes_.next_use(node);
      front_ += weights_.of(node) * ((use & Lifetimes::kFirstUse) - use / Lifetimes::kLastUse);
    }
    out_.put(element);
  }

  void flush() {
    for (std::size_t turns = 0; turns < segments_.size(); ++turns) turn();
  }

 private:
  Segment& current() { return *segments_[current_]; }

  void turn() {
    front_ = current().close(front_);
    if (!current().empty()) workspace_.start(current());
    current_ = (current_ + 1) % segments_.size();
    workspace_.finish(current());
    current().write(out_);
  }

  Workspace& workspace_;
  Buffer<std::optional<Segment>>& segments_;
  Lifetimes& lifetimes_;
  const NodeWeights& weights_;
  Writer& out_;
  std::size_t current_ = 0;
  Word front_ = 0;
};

ElementFile refine_once(Workspace& workspace, const ElementFile& elements, Word node_count,
                        const NodeWeights& weights, Exponent exponent,
                        const tuning::RelaxationSchedule& schedule, Word pass) {
  Writer refined(workspace);
  Lifetimes lifetimes(workspace, elements, node_count, tuning::kLifetimesShare.of(workspace.spare(4)));
  Reader reader(workspace, elements);
  // The writer widens its buffer when it meets a long record.
  const std::uint64_t spare = workspace.spare();
  const auto memory =
      static_cast<std::size_t>(spare - std::min(spare, 2 * elements.extent().widest_frame * sizeof(Word)));
  Buffer<std::optional<Segment>> segments(workspace, segment_count(memory, node_count),
                                          "a segment of the order");
  const std::size_t shared = memory - std::min(memory, segments.size() * sizeof(Segment));
  const auto& first_cuts = tuning::kFirstSegmentSixteenths;
  for (std::size_t at = 0; at < segments.size(); ++at) {
    segments[at].emplace(workspace, shared / segments.size(), elements.words(), weights, exponent, schedule,
                         at == 0 ? first_cuts[pass % first_cuts.size()] : Segment::kWhole);
  }
  if (!workspace.ok()) return {};
  SegmentRing ring(workspace, segments, lifetimes, weights, refined);
  for (Record element; reader.next(element);) ring.add(element);
  ring.flush();
  return refined.finish();
}

}  // namespace

ElementFile refine_by_exchanges(Workspace& workspace, const ElementFile& elements, Word node_count,
                                Exponent exponent, Word passes, const NodeWeights& weights) {
  const auto& first = weights.uniform() ? tuning::kFirstSchedule : tuning::kFirstWeightedSchedule;
  const auto& later = weights.uniform() ? tuning::kLaterSchedule : tuning::kLaterWeightedSchedule;
  ElementFile refined = refine_once(workspace, elements, node_count, weights, exponent, first, 0);
  for (Word pass = 1; pass < passes && workspace.ok(); ++pass) {
    refined = refine_once(workspace, refined, node_count, weights, exponent, later, pass);
  }
  return refined;
}

}  // namespace rf
