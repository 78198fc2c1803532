#include "order/aggregates/aggregate_graph.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"
#include "order/aggregates/tuning.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Writes sorted arcs, and adds up the weights of those that are parallel.
class ArcWriter {
 public:
  explicit ArcWriter(Workspace& workspace) : writer_(workspace) {}

  void add(const WeightedArc& arc) {
    if (arc.from != sum_.from || arc.to != sum_.to) {
      flush();
      sum_ = {arc.from, arc.to, 0};
    }
    sum_.weight += std::min(arc.weight, kNoWord - sum_.weight);
  }
  WeightedArcs finish() {
    flush();
    return writer_.finish();
  }

 private:
  void flush() {
    if (sum_.weight != 0) writer_.put(sum_.from, sum_.to, sum_.weight);
  }

  Writer writer_;
  WeightedArc sum_{};
};

// Both directions of each of the `arcs`, which are sorted. Only the reversed ones need a sort.
[[gnu::noinline]] WeightedArcs with_reverses(Workspace& workspace, Spool arcs) {
  ArcWriter both(workspace);
  Sorter reverses(workspace, workspace.spare());
  WeightedArc arc{};
  for (Reader reader(workspace, arcs); next_arc(reader, arc);) reverses.put(arc.to, arc.from, arc.weight);
  reverses.sort();
  WeightedArc reverse{};
  bool more = next_arc(reverses, reverse);
  for (Reader reader(workspace, std::move(arcs)); next_arc(reader, arc); both.add(arc)) {
    for (; more && join_words(reverse.from, reverse.to) < join_words(arc.from, arc.to);
         more = next_arc(reverses, reverse))
      both.add(reverse);
  }
  for (; more; more = next_arc(reverses, reverse)) both.add(reverse);
  return both.finish();
}

// Of the vertices with edges.
double mean_weight(Workspace& workspace, const AggregateGraph& graph) {
  Reader weights(workspace, graph.vertex_weights);
  double total = 0;
  double count = 0;
  bool has_edges = false;
  const auto add = [&](Word /*vertex*/) {
    const Word weight = weights.pop();
    if (!std::exchange(has_edges, false)) return;
    total += weight;
    ++count;
  };
  walk_vertices(
      workspace, graph, [&](const WeightedArc& /*arc*/) { has_edges = true; }, add);
  return total / std::max(count, 1.0);
}

// The entry in `of_vertex` for the far end of each arc in turn. It takes all the spare memory.
class FarEnds {
 public:
  FarEnds(Workspace& workspace, const AggregateGraph& graph, const Spool& of_vertex)
      : table_(workspace, graph.size(), workspace.spare(), &of_vertex) {
    if (table_.resident()) return;
    {
      Reader arcs(workspace, graph.arcs);
      for (WeightedArc arc{}; next_arc(arcs, arc);) table_.request(arc.to);
    }
    table_.resolve();
  }

  Word of(const WeightedArc& arc) { return table_.reply(arc.to); }

 private:
  KeyedTable<LookUp> table_;
};

// Each vertex joins the closest of its neighbours that lead. One that leads, or has no such neighbour, starts
// a coarse vertex, and these are counted in `parent_count`.
[[gnu::noinline]] Parents choose_parents(Workspace& workspace, const AggregateGraph& fine, double mean,
                                         Word round, Isolated isolated, Word& parent_count) {
  const auto leads = [heavy = tuning::kHeavyVertex * mean, salt = mix32(round + 1)](Word vertex,
                                                                                    Word weight) {
    return weight > heavy || mix32(vertex ^ salt) % tuning::kVerticesPerLeader == 0;
  };
  Writer leaders(workspace);
  Writer parents_started(workspace);
  {
    Reader own_weights(workspace, fine.vertex_weights);
    FarEnds far_weights(workspace, fine, fine.vertex_weights);
    Word own_weight = own_weights.pop();
    Word leader = kNoWord;  // It stays so for a vertex without edges.
    double closest = 0;
    const auto consider = [&](const WeightedArc& arc) {
      const Word far_weight = far_weights.of(arc);
      if (leader == kNoWord) leader = arc.from;
      if (leads(arc.from, own_weight) || !leads(arc.to, far_weight)) return;
      // By the edge's weight alone, heavy vertices would draw in all their neighbours and grow without bound.
      const double closeness = arc.weight / (static_cast<double>(own_weight) + far_weight);
      if (closeness <= closest) return;
      leader = arc.to;
      closest = closeness;
    };
    const auto decide = [&](Word vertex) {
      if (leader == kNoWord && isolated == Isolated::kept) leader = vertex;
      parents_started.push(leader == vertex ? parent_count++ : kNoWord);
      leaders.push(leader != kNoWord ? leader : vertex);
      own_weight = own_weights.pop();
      leader = kNoWord;
      closest = 0;
    };
    walk_vertices(workspace, fine, consider, decide);
  }
  const Parents parent_of_leader = parents_started.finish();
  return look_up(workspace, leaders.finish(), parent_of_leader);
}

[[gnu::noinline]] VertexWeights parent_weights(Workspace& workspace, const AggregateGraph& fine,
                                               const Parents& parents, Word parent_count) {
  Writer weights(workspace);
  Reader fine_weights(workspace, fine.vertex_weights);
  Reader reader(workspace, parents);
  KeyedTable<AddUp> sums(workspace, parent_count, workspace.spare());
  while (!reader.done()) {
    const Word weight = fine_weights.pop();
    if (const Word parent = reader.pop(); parent != kNoWord) sums.request(parent, weight);
  }
  sums.drain([&](Word /*parent*/, Word weight) { weights.push(weight); });
  return weights.finish();
}

// The arcs that lead from a parent to a later one, unsorted. The others are their reverses.
[[gnu::noinline]] Spool rising_arcs(Workspace& workspace, const AggregateGraph& fine,
                                    const Parents& parents) {
  Writer arcs(workspace);
  Reader own_parents(workspace, parents);
  FarEnds far_parents(workspace, fine, parents);
  Word own = own_parents.pop();
  const auto carry_over = [&](const WeightedArc& arc) {
    if (const Word far = far_parents.of(arc); far > own) arcs.put(own, far, arc.weight);
  };
  walk_vertices(workspace, fine, carry_over, [&](Word /*vertex*/) { own = own_parents.pop(); });
  return arcs.finish();
}

[[gnu::noinline]] Spool sorted_arcs(Workspace& workspace, Spool arcs) {
  ArcWriter merged(workspace);
  Reader reader(workspace, std::move(arcs));
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (Record arc; reader.next(arc);) sorter.put(arc);
  sorter.sort();
  for (WeightedArc arc{}; next_arc(sorter, arc);) merged.add(arc);
  return merged.finish();
}

StreamedCoarsening coarsened(Workspace& workspace, const AggregateGraph& fine, double mean, Word round,
                             Isolated isolated) {
  Word parent_count = 0;
  StreamedCoarsening coarser;
  coarser.parents = choose_parents(workspace, fine, mean, round, isolated, parent_count);
  coarser.graph.vertex_weights = parent_weights(workspace, fine, coarser.parents, parent_count);
  coarser.graph.arcs =
      with_reverses(workspace, sorted_arcs(workspace, rising_arcs(workspace, fine, coarser.parents)));
  return coarser;
}

[[gnu::noinline]] Spool linked_arcs(Workspace& workspace, const PatchLinks& links) {
  ArcWriter arcs(workspace);
  Buffer<Word> others(workspace, links.extent().widest_frame / 2, "a patch");
  Reader reader(workspace, links);
  Word own = 0;
  for (Record record; reader.next(record); ++own) {
    const std::span<Word> linked = others.first(record.size() / 2);
    for (std::size_t at = 0; at < linked.size(); ++at) linked[at] = record[2 * at + 1];
    std::ranges::sort(linked);
    for (const Word other : linked) arcs.add({own, other, 1});
  }
  return arcs.finish();
}

}  // namespace

WeightedArcs arcs_of_links(Workspace& workspace, const PatchLinks& links) {
  return with_reverses(workspace, linked_arcs(workspace, links));
}

StreamedCoarsening coarsened(Workspace& workspace, const AggregateGraph& fine, Word round,
                             Isolated isolated) {
  return coarsened(workspace, fine, mean_weight(workspace, fine), round, isolated);
}

void coarsen_to(Workspace& workspace, Word weight, AggregateGraph& graph, Parents& vertices) {
  for (Word round = 0; round < tuning::kMostCoarsenings && !graph.arcs.empty() && workspace.ok(); ++round) {
    const double mean = mean_weight(workspace, graph);
    if (mean >= tuning::kCoarseEnough * weight) return;
    StreamedCoarsening coarser = coarsened(workspace, graph, mean, round, Isolated::kept);
    graph = std::move(coarser.graph);
    vertices = look_up(workspace, vertices, coarser.parents);
  }
}

}  // namespace rf
