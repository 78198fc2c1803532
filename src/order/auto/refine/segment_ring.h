#pragma once

#include <optional>

#include "order/auto/refine/segment.h"

namespace rf {

struct SegmentRingPlan {
  // For all the segments.
  std::size_t memory = 0;
  std::size_t segments = 1;
  // Counts from 0. It decides how long the search is, and where the cuts fall.
  Word pass = 0;
  // See RelaxationSchedule.
  bool hurries = false;
};

// One pass of local refinement over elements that come in assembly order. Its segments take turns, so that
// some are searched while another is written and filled again.
class SegmentRing final : public AssemblySink {
 public:
  // `total_words` are those of all the records to come. `refined` gets them in their new order.
  SegmentRing(Workspace& workspace, std::uint64_t total_words, const NodeWeights& weights, Exponent exponent,
              const SegmentRingPlan& plan, Writer& refined);
  ~SegmentRing();
  SegmentRing(const SegmentRing&) = delete;
  SegmentRing& operator=(const SegmentRing&) = delete;

  void add(Word index, Words nodes, const NodeUses& uses) override;
  // Writes all the elements that are held.
  void flush();

 private:
  Segment& current() { return *segments_[current_]; }
  void turn();
  void note_gain(std::optional<double> gain);

  Workspace& workspace_;
  NodeWeights weights_;
  Writer& refined_;
  Buffer<std::optional<Segment>> segments_;
  std::size_t current_ = 0;
  Word front_ = 0;
  bool hurries_;
  // The segments that are still to pass unsearched, and how many the next idle search adds.
  Word unsearched_ = 0;
  Word next_unsearched_ = 1;
};

}  // namespace rf
