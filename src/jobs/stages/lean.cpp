#include "jobs/stages/lean.h"

#include <utility>

#include "order/auda/auda.h"
#include "order/auto/lean_auto.h"
#include "order/node_key.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// The steps are not inlined, so that the stack holds only one of them at a time.
[[gnu::noinline]] ElementFile order_by_levels(Workspace& workspace, const Problem& problem,
                                              std::optional<LevelCounts>* counts) {
  Ordering ordering;
  (void)order_auda_by_blocks(workspace, problem, {}, ordering);
  if (counts != nullptr) *counts = ordering.level_counts;
  return std::move(ordering.elements);
}

}  // namespace

ElementFile order_leanly(Workspace& workspace, const Problem& problem, LeanMethod method,
                         std::optional<LevelCounts>* counts) {
  if (!workspace.ok()) return {};
  return method.by_levels ? order_by_levels(workspace, problem, counts)
                          : order_lean_auto(workspace, problem, method.exponent);
}

[[gnu::noinline]] Numbering number_leanly(Workspace& workspace, const ElementFile& ordered, Word node_count,
                                          bool unused_nodes_first, FrontFigures* front) {
  Permutation node_key = nodes_by_use(workspace, ordered, node_count, NodeNumbering::last_use, front);
  node_key = complete_key(workspace, std::move(node_key), node_count, {}, unused_nodes_first);
  return {inverse(workspace, node_key), indices_of(workspace, ordered)};
}

}  // namespace rf
