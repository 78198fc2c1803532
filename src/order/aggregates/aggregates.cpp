#include "order/aggregates/aggregates.h"

#include <utility>

#include "order/aggregates/contraction.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Replies to each patch with the one before it that holds the node, and to the first with the last.
struct Ring {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word patch) { cell = patch; }
  static Word reply(Cell& cell, Word patch) { return std::exchange(cell, patch); }
};

// Fills in the links and the lowest elements. The sizes of the patches become the graph's vertex weights.
[[gnu::noinline]] void link_patches(Workspace& workspace, SpoolOf<PatchOutline> outlines, Word node_count,
                                    Aggregates& aggregates) {
  Writer linked(workspace);
  Writer sizes(workspace);
  Writer lowest_elements(workspace);
  Buffer<Word> links(workspace, 2 * outlines.extent().widest_frame, "a patch");
  KeyedTable<Ring> rings(workspace, node_count, workspace.spare());
  Record record;
  Word patch = 0;
  for (Reader reader(workspace, outlines); reader.next(record); ++patch) {
    const PatchOutline outline(record);
    for (const Word node : outline.nodes) rings.request(node, patch);
    sizes.push(outline.size);
    lowest_elements.push(outline.lowest_element);
  }
  aggregates.graph.vertex_weights = sizes.finish();
  aggregates.lowest_elements = lowest_elements.finish();
  rings.resolve();
  patch = 0;
  for (Reader reader(workspace, std::move(outlines)); reader.next(record); ++patch) {
    std::size_t words = 0;
    for (const Word node : PatchOutline(record).nodes) {
      links[words] = node;
      links[words + 1] = rings.reply(node, patch);
      words += links[words + 1] != patch ? 2U : 0U;
    }
    linked.put(links.first(words));
  }
  aggregates.links = linked.finish();
}

[[gnu::noinline]] Aggregates linked_patches(Workspace& workspace, const Problem& problem, Word wanted_size) {
  ContractedMesh contracted = contract_mesh(workspace, problem, wanted_size);
  Aggregates aggregates;
  aggregates.patches = std::move(contracted.patches);
  aggregates.is_lattice = contracted.is_lattice;
  link_patches(workspace, std::move(contracted.outlines), problem.node_count, aggregates);
  return aggregates;
}

}  // namespace

Aggregates find_aggregates(Workspace& workspace, const Problem& problem, Word wanted_size) {
  Aggregates aggregates = linked_patches(workspace, problem, wanted_size);
  aggregates.graph = graph_of_patches(workspace, aggregates.links, std::move(aggregates.graph.vertex_weights),
                                      problem.weights);
  aggregates.aggregate_of_patch = identity(workspace, aggregates.graph.size());
  coarsen_to(workspace, wanted_size, aggregates.graph, aggregates.aggregate_of_patch);
  return aggregates;
}

}  // namespace rf
