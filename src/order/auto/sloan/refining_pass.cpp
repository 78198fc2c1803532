#include "order/auto/sloan/refining_pass.h"

#include <algorithm>

#include "order/auto/refine/segment_ring.h"
#include "order/auto/sloan/sloan_pass.h"

namespace rf {
namespace {

std::optional<SegmentRingPlan> plan_beside_window(Workspace& workspace, const Problem& problem, Word front) {
  // The streams of the pass and of the refined elements.
  constexpr std::size_t kStreams = 5;
  const std::size_t spare = workspace.spare(kStreams);
  const auto left = static_cast<double>(spare - std::min(spare, bytes_for_full_depth(problem, front)));
  const double front_bytes = Segment::likely_bytes_per_node(problem) * front;
  if (left < 2 * tuning::kLeastFrontsInSegment * front_bytes) return std::nullopt;
  const std::size_t segments = left < 3 * tuning::kLeastFrontsInThreeSegments * front_bytes ? 2 : 3;
  const double ample = std::clamp<double>(tuning::kAmpleFrontsInSegment * front_bytes,
                                          tuning::kLeastAmpleSegmentBytes, tuning::kMostSegmentBytes);
  return SegmentRingPlan{static_cast<std::size_t>(std::min(left, static_cast<double>(segments) * ample)),
                         segments, 0, true};
}

}  // namespace

std::optional<Candidate> refining_sloan_pass(Workspace& workspace, const Problem& problem,
                                             Candidate& reference, Exponent exponent) {
  const std::optional<SegmentRingPlan> plan = plan_beside_window(workspace, problem, reference.most_nodes);
  if (!plan || !workspace.ok()) return std::nullopt;
  Writer refined(workspace);
  SegmentRing ring(workspace, problem.elements.words(), problem.weights, exponent, *plan, refined);
  std::optional<Candidate> result = sloan_pass(workspace, problem, reference, {.sink = &ring});
  if (!result) return std::nullopt;
  ring.flush();
  result->elements = refined.finish();
  return result;
}

}  // namespace rf
