#include "order/graph/graph_builder.h"

#include <bit>
#include <utility>

#include "base/hash.h"
#include "mesh/element.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the neighbours of a vertex";
constexpr unsigned kMostSlotBits = 12;

// One record or more for each child: its parent, its weight, and its arcs to other parents.
[[gnu::noinline]] Spool arcs_to_parents(Workspace& workspace, const StreamedGraph& fine,
                                        const Parents& parents, bool keeps_weights) {
  Writer records(workspace, keeps_weights ? Content::numbers : Content::short_lived);
  Reader degrees(workspace, fine.degrees);
  Reader weights(workspace, fine.vertex_weights);
  Reader own_parents(workspace, parents);
  FarValues far_parents(workspace, fine, parents);
  ArcTally tally(keeps_weights);
  while (!degrees.done()) {
    const Word parent = own_parents.pop();
    for (Word left = degrees.pop(); left != 0; --left) {
      const auto [arc, far_parent] = far_parents.pop();
      RF_ASSERT(parent != kNoWord || !workspace.ok());
      if (far_parent != parent) tally.add({far_parent, arc.weight});
      if (tally.full()) records.put(parent, Word{0}, tally.take());
    }
    const Word weight = fine.vertex_weights.empty() ? 1 : weights.pop();
    if (parent != kNoWord) records.put(parent, weight, tally.take());
  }
  return records.finish();
}

[[gnu::noinline]] StreamedGraph graph_of_records(Workspace& workspace, Spool records, Word vertex_count,
                                                 GraphForm form) {
  Reader reader(workspace, std::move(records));
  GraphBuilder builder(workspace, form);
  for (Record record; reader.next(record);) builder.add_arcs(record[0], record.subspan(2), record[1]);
  return builder.finish(vertex_count);
}

}  // namespace

GraphBuilder::GraphBuilder(Workspace& workspace, GraphForm form)
    : workspace_(workspace),
      form_(form),
      writer_(workspace, form),
      slots_(workspace,
             std::bit_floor(std::min(2 * workspace.frame_words(), std::size_t{1} << kMostSlotBits)),
             Arc{kNoWord}, kPurpose),
      taken_(workspace, slots_.size() / 2, kPurpose),
      sorter_(std::in_place, workspace, workspace.spare()) {}

void GraphBuilder::add_clique(Words vertices) {
  std::array<Word, ArcTally::kMostWords> others;  // NOLINT(*-member-init): each is written before it is read.
  for (const Word vertex : vertices) {
    std::size_t count = 0;
    for (const Word other : vertices) {
      if (other == vertex) continue;
      if (count == others.size()) add_arcs(vertex, Words(others).first(std::exchange(count, 0)));
      others[count++] = other;
    }
    add_arcs(vertex, Words(others).first(count), 1);
  }
}

StreamedGraph GraphBuilder::finish(Word vertex_count) {
  StreamedGraph graph = merge_records(vertex_count);
  if (has_overflowed_ && form_.is_sorted) sort_arc_by_arc(graph);
  return graph;
}

StreamedGraph GraphBuilder::merge_records(Word vertex_count) {
  const std::size_t head_words = form_.has_vertex_weights ? 2 : 1;
  sorter_->sort();
  Record record;
  bool more = sorter_->next(record);
  for (Word vertex = 0; vertex < vertex_count && workspace_.ok(); ++vertex) {
    Word weight = 0;
    for (; more && record[0] == vertex; more = sorter_->next(record)) {
      if (form_.has_vertex_weights) weight = sum_of_weights(weight, record[1]);
      const Words arcs = record.subspan(head_words);
      if (form_.has_edge_weights) {
        for (std::size_t at = 0; at < arcs.size(); at += 2) merge_arc({arcs[at], arcs[at + 1]});
      } else {
        for (const Word end : arcs) merge_arc({end, 0});
      }
    }
    write_merged_arcs();
    writer_.finish_vertex(weight);
  }
  RF_ASSERT(!more || !workspace_.ok());
  sorter_.reset();
  return writer_.finish();
}

inline void GraphBuilder::merge_arc(Arc arc) {
  const std::size_t mask = slots_.size() - 1;
  const std::size_t home = fibonacci_hash(arc.to) >> (32 - kMostSlotBits) & mask;
  std::size_t slot = home;
  while (slots_[slot].to != arc.to && slots_[slot].to != kNoWord) slot = (slot + 1) & mask;
  if (slots_[slot].to == arc.to) {
    if (arc.weight != 0) slots_[slot].weight = sum_of_weights(slots_[slot].weight, arc.weight);
    return;
  }
  if (taken_count_ == taken_.size()) {
    has_overflowed_ = true;
    write_merged_arcs();
    slot = home;
  }
  slots_[slot] = arc;
  taken_[taken_count_++] = static_cast<std::uint16_t>(slot);
}

void GraphBuilder::write_merged_arcs() {
  const std::span<std::uint16_t> taken = taken_.first(std::exchange(taken_count_, 0));
  if (form_.is_sorted) std::ranges::sort(taken, {}, [&](std::uint16_t slot) { return slots_[slot].to; });
  for (const std::uint16_t slot : taken) writer_.add_arc(std::exchange(slots_[slot], {kNoWord}));
}

// A vertex that overflows the table is written in several sorted runs. So the arcs are sorted again, this
// time by both their ends, which brings them to the table in order and parallel ones together.
[[gnu::noinline]] void GraphBuilder::sort_arc_by_arc(StreamedGraph& graph) {
  form_.has_vertex_weights = false;
  writer_ = GraphWriter(workspace_, form_);
  Reader degrees(workspace_, graph.degrees);
  ArcReader arcs(workspace_, graph);
  sorter_.emplace(workspace_, workspace_.spare(), KeyWords::two);
  for (Word vertex = 0; !degrees.done(); ++vertex) {
    for (Word left = degrees.pop(); left != 0; --left) add_arc(vertex, arcs.pop());
  }
  StreamedGraph sorted = merge_records(graph.size());
  graph.degrees = std::move(sorted.degrees);
  graph.arcs = std::move(sorted.arcs);
}

StreamedGraph node_graph(Workspace& workspace, const ElementFile& elements, Word node_count) {
  Reader reader(workspace, elements);
  GraphBuilder builder(workspace, {.is_sorted = true});
  for (Record element; reader.next(element);) builder.add_clique(element_nodes(element));
  return builder.finish(node_count);
}

std::uint64_t count_node_pairs(Workspace& workspace, const ElementFile& elements) {
  std::uint64_t pairs = 0;
  Reader reader(workspace, elements);
  for (Record element; reader.next(element);) {
    const std::uint64_t size = element_nodes(element).size();
    pairs += size * size - size;
  }
  return pairs;
}

// The arcs pass through scratch, since looking up the parents and sorting each want all the spare memory.
StreamedGraph contract(Workspace& workspace, const StreamedGraph& fine, const Parents& parents,
                       Word parent_count, GraphForm form) {
  return graph_of_records(workspace, arcs_to_parents(workspace, fine, parents, form.has_edge_weights),
                          parent_count, form);
}

}  // namespace rf
