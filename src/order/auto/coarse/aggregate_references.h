#pragma once

#include <array>

#include "mesh/marked_writer.h"
#include "order/aggregates/aggregates.h"
#include "order/auto/coarse/coarse_search.h"
#include "order/auto/coarse/streamed_smoothing.h"
#include "order/auto/tuning.h"

namespace rf {

using CoarseOrderings = std::array<VertexPositions, tuning::kMostReferences>;

// The best coarse orderings of a graph of aggregates or of clusters. A graph too large for memory is first
// coarsened by streaming.
void order_coarse_graph(Workspace& workspace, const StreamedGraph& graph, const CoarseSettings& settings,
                        CoarseOrderings& orderings);

// Reference orderings that take the mesh aggregate by aggregate, along the best coarse orderings of the graph
// of the aggregates. The aggregates must outlive this.
class AggregateReferences {
 public:
  AggregateReferences(Workspace& workspace, const Aggregates& aggregates, const CoarseSettings& settings);

  // The elements along coarse ordering `number`, the most promising being 0. Each component's elements are
  // consecutive, and the components come in the same order for every number.
  MarkedElements reference(Word number, Word node_count);

 private:
  Workspace& workspace_;
  const Aggregates& aggregates_;
  CoarseOrderings orderings_;
};

}  // namespace rf
