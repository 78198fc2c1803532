#include "order/auto/coarse/streamed_smoothing.h"

#include <algorithm>
#include <cstdlib>

#include "order/auto/tuning.h"

namespace rf {
namespace {

VertexPositions positions_after_round(Workspace& workspace, const StreamedGraph& graph,
                                      const VertexPositions& positions, std::int64_t& gap_limit) {
  Writer moved(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader own_positions(workspace, positions);
  FarValues far_positions(workspace, graph, positions);
  double all_gaps = 0;
  while (!degrees.done()) {
    const std::int64_t own = own_positions.pop();
    double weighted_gaps = 0;
    double weights = 0;
    for (Word left = degrees.pop(); left != 0; --left) {
      const auto [arc, far_position] = far_positions.pop();
      const std::int64_t gap = far_position - own;
      all_gaps += static_cast<double>(std::abs(gap));
      weighted_gaps += arc.weight * static_cast<double>(std::clamp(gap, -gap_limit, gap_limit));
      weights += arc.weight;
    }
    const double shift = weights != 0 ? double{tuning::kSmoothingStep} * weighted_gaps / weights : 0;
    moved.push(static_cast<Word>(own + static_cast<std::int64_t>(shift)));
  }
  gap_limit =
      static_cast<std::int64_t>(tuning::kGapLimit * all_gaps / static_cast<double>(graph.arc_count()));
  return moved.finish();
}

}  // namespace

VertexPositions smoothed_positions(Workspace& workspace, const StreamedGraph& graph,
                                   VertexPositions positions, Word rounds, std::int64_t& gap_limit) {
  for (Word round = 0; round < rounds && !graph.arcs.empty() && workspace.ok(); ++round)
    positions = positions_after_round(workspace, graph, positions, gap_limit);
  return positions;
}

}  // namespace rf
