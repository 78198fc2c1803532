#include "order/auto/refine/exchange.h"

#include <algorithm>
#include <utility>

#include "mesh/lifetimes.h"
#include "order/auto/refine/segment_ring.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

// One segment serves if it holds the whole mesh, or if the memory is too small to share.
std::size_t segment_count(std::size_t memory, Word node_count) {
  const std::size_t nodes_in_one = std::min(memory, tuning::kMostSegmentBytes) / tuning::kSegmentBytesPerNode;
  if (node_count <= nodes_in_one || memory < 2 * tuning::kLeastSharedSegmentBytes) return 1;
  return std::clamp<std::size_t>(memory / tuning::kMostSegmentBytes, 2, tuning::kMostSegments);
}

ElementFile refine_once(Workspace& workspace, const ElementFile& elements, Word node_count,
                        const NodeWeights& weights, Exponent exponent, Word pass, Word passes,
                        Spool last_uses) {
  Writer refined(workspace);
  // No element is wider than a frame.
  Buffer<Word> uses(workspace, elements.extent().widest_frame, "an element");
  Lifetimes lifetimes(workspace, elements, node_count, tuning::kLifetimesShare.of(workspace.spare(4)),
                      std::move(last_uses));
  Reader reader(workspace, elements);
  // The writer widens its buffer when it meets a long record.
  const std::size_t memory = workspace.spare() - std::min(workspace.spare(), uses.size() * sizeof(Word));
  SegmentRing ring(workspace, elements.words(), weights, exponent,
                   {memory, segment_count(memory, node_count), pass, passes == 1}, refined);
  for (Record element; workspace.ok() && reader.next(element);) {
    const Words nodes = element_nodes(element);
    for (std::size_t at = 0; at < nodes.size(); ++at) uses[at] = lifetimes.next_use(nodes[at]);
    ring.add(element_index(element), nodes, {uses.data()});
  }
  ring.flush();
  return refined.finish();
}

}  // namespace

ElementFile refine_by_exchanges(Workspace& workspace, const ElementFile& elements, Word node_count,
                                Exponent exponent, Word passes, const NodeWeights& weights,
                                RefinementStart start) {
  RF_ASSERT(start.passes_done < passes);
  ElementFile refined = refine_once(workspace, elements, node_count, weights, exponent, start.passes_done,
                                    passes, std::move(start.last_uses));
  for (Word pass = start.passes_done + 1; pass < passes && workspace.ok(); ++pass)
    refined = refine_once(workspace, refined, node_count, weights, exponent, pass, passes, {});
  return refined;
}

}  // namespace rf
