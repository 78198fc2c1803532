#include "order/auto/coarse/aggregate_references.h"

#include <algorithm>
#include <utility>

#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the coarse graph";

// Lists the component of `root` in `members`, gives each its place there, and returns it as a graph.
CoarseGraph component_of(Context& context, const CoarseGraph& whole, Word root, Buffer<Word>& members,
                         Buffer<Word>& place) {
  members[0] = root;
  place[root] = 0;
  Word size = 1;
  std::size_t arc_count = 0;
  for (Word at = 0; at < size; ++at) {
    arc_count += whole.degree(members[at]);
    for (const Word end : whole.neighbours(members[at])) {
      if (place[end] != kNoWord) continue;
      members[size] = end;
      place[end] = size++;
    }
  }
  CoarseGraph part(context, size, arc_count);
  if (context.ok()) part.induce(whole, members.first(size), place);
  return part;
}

bool fits(Workspace& workspace, const StreamedGraph& graph, Word results) {
  const std::uint64_t arcs = graph.arc_count();
  // The graph and one component of it: their arcs, two words a vertex each, and two more to tell them apart.
  const std::uint64_t graph_bytes =
      2 * arcs * sizeof(WeightedArc) + std::uint64_t{graph.size()} * 6 * sizeof(Word);
  // A position and a place for each vertex in each ordering.
  const std::uint64_t result_bytes = std::uint64_t{graph.size()} * results * 2 * sizeof(Word);
  return graph.size() <= tuning::kLargestInCoreGraph &&
         graph_bytes + result_bytes + coarse_search_bytes(graph.size(), arcs, results) <= workspace.spare();
}

// Each component gets its own range of positions, as wide as its weight. Returns the end of the last.
Word order_in_core(Workspace& workspace, const StreamedGraph& spooled, const CoarseSettings& settings,
                   CoarseOrderings& orderings) {
  const CoarseGraph whole(workspace, spooled);
  const std::size_t size = whole.size();
  Buffer<Word> positions(workspace, size * settings.results, kPurpose);
  Buffer<Word> orders(workspace, size * settings.results, kPurpose);
  Buffer<Word> members(workspace, size, kPurpose);
  Buffer<Word> place(workspace, size, kNoWord, kPurpose);
  Word end = 0;
  for (Word root = 0; root < size && workspace.ok(); ++root) {
    if (place[root] != kNoWord) continue;
    const CoarseGraph part = component_of(workspace, whole, root, members, place);
    if (part.size() > 1) {
      // The work is shared among the components.
      CoarseSettings share = settings;
      share.random_starts = low_word(std::uint64_t{settings.random_starts} * part.size() / size);
      if (workspace.ok()) search_coarse_orders(workspace, part, share, orders);
    } else {
      std::fill_n(orders.data(), settings.results, 0);
    }
    const Word start = end;
    for (std::size_t result = 0; result < settings.results && workspace.ok(); ++result) {
      end = start;
      for (const Word vertex : Words(orders).subspan(result * part.size(), part.size())) {
        positions[result * size + members[vertex]] = end + part.vertex_weights[vertex] / 2;
        end += part.vertex_weights[vertex];
      }
    }
  }
  for (std::size_t result = 0; result < settings.results && workspace.ok(); ++result) {
    Writer writer(workspace);
    for (const Word position : Words(positions).subspan(result * size, size)) writer.push(position);
    orderings[result] = writer.finish();
  }
  return end;
}

// The parents' positions for their children, and fresh ranges from `end` on for the vertices left out.
VertexPositions inherited_positions(Workspace& workspace, const StreamedGraph& graph, const Parents& parents,
                                    const VertexPositions& of_parents, Word& end) {
  Writer wanted(workspace);
  for (Reader reader(workspace, parents); !reader.done();) {
    if (const Word parent = reader.pop(); parent != kNoWord) wanted.push(parent);
  }
  Reader found(workspace, look_up(workspace, wanted.finish(), of_parents));
  Reader weights(workspace, graph.vertex_weights);
  Writer positions(workspace);
  for (Reader reader(workspace, parents); !reader.done();) {
    const Word weight = weights.pop();
    positions.push(reader.pop() != kNoWord ? found.pop() : std::exchange(end, end + weight));
  }
  return positions.finish();
}

// Carries an ordering of the parents down to `graph`. It is not inlined, which keeps the recursion's frames
// small.
[[gnu::noinline]] void uncoarsen_ordering(Workspace& workspace, const StreamedGraph& graph,
                                          const Parents& parents, Word depth, Word& end,
                                          std::int64_t& gap_limit, VertexPositions& ordering) {
  const auto& rounds = tuning::kStreamedSmoothingRounds;
  ordering =
      smoothed_positions(workspace, graph, inherited_positions(workspace, graph, parents, ordering, end),
                         rounds[std::min<std::size_t>(depth, rounds.size() - 1)], gap_limit);
}

// Coarsens the graph until it fits in memory, orders it there, and smooths the orderings on the way back.
// Returns the end of the positions. The recursion is as deep as the graph must be shrunk.
Word order_graph(Workspace& workspace, const StreamedGraph& graph, const CoarseSettings& settings, Word depth,
                 std::int64_t& gap_limit, CoarseOrderings& orderings) {
  if (graph.size() == 0 || !workspace.ok()) return 0;
  if (fits(workspace, graph, settings.results)) return order_in_core(workspace, graph, settings, orderings);
  const StreamedCoarsening coarser = coarsen_graph(workspace, graph, depth, Isolated::left_out);
  const Word coarse_end = order_graph(workspace, coarser.graph, settings, depth + 1, gap_limit, orderings);
  Word end = 0;
  for (VertexPositions& ordering : std::span(orderings).first(settings.results)) {
    end = coarse_end;
    uncoarsen_ordering(workspace, graph, coarser.parents, depth, end, gap_limit, ordering);
  }
  return end;
}

}  // namespace

void order_coarse_graph(Workspace& workspace, const StreamedGraph& graph, const CoarseSettings& settings,
                        CoarseOrderings& orderings) {
  std::int64_t gap_limit = 0;
  order_graph(workspace, graph, settings, 0, gap_limit, orderings);
}

AggregateReferences::AggregateReferences(Workspace& workspace, const Aggregates& aggregates,
                                         const CoarseSettings& settings)
    : workspace_(workspace), aggregates_(aggregates) {
  order_coarse_graph(workspace, aggregates.graph, settings, orderings_);
}

MarkedElements AggregateReferences::reference(Word number, Word node_count) {
  Reader positions(workspace_, look_up(workspace_, aggregates_.aggregate_of_patch, orderings_[number]));
  Reader patches(workspace_, aggregates_.patches);
  MarkedWriter elements(workspace_, node_count);
  Sorter by_position(workspace_, workspace_.spare());
  for (Record patch; patches.next(patch);) by_position.put(positions.pop(), patch);
  by_position.sort();
  for (Record record; by_position.next(record);)
    Patch::in(record.subspan(1)).for_each([&](Record element) { elements.put(element); });
  return elements.finish();
}

}  // namespace rf
