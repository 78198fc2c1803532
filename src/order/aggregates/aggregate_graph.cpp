#include "order/aggregates/aggregate_graph.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"
#include "order/aggregates/tuning.h"
#include "order/graph/graph_builder.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// The mean weight of the vertices that have edges.
[[gnu::noinline]] double mean_weight(Workspace& workspace, const StreamedGraph& graph) {
  Reader weights(workspace, graph.vertex_weights);
  double total = 0;
  double count = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done();) {
    const Word weight = weights.pop();
    if (degrees.pop() == 0) continue;
    total += weight;
    ++count;
  }
  return total / std::max(count, 1.0);
}

// Each vertex joins the closest of its neighbours that lead. One that leads, or has no such neighbour, starts
// a coarse vertex, and these are counted in `parent_count`.
[[gnu::noinline]] Parents choose_parents(Workspace& workspace, const StreamedGraph& fine, Word round,
                                         Isolated isolated, Word& parent_count) {
  const double heavy = tuning::kHeavyVertex * mean_weight(workspace, fine);
  const auto leads = [heavy, salt = mix32(round + 1)](Word vertex, Word weight) {
    return weight > heavy || mix32(vertex ^ salt) % tuning::kVerticesPerLeader == 0;
  };
  Writer leaders(workspace);
  Writer parents_started(workspace);
  {
    Reader degrees(workspace, fine.degrees);
    Reader own_weights(workspace, fine.vertex_weights);
    FarValues far_weights(workspace, fine, fine.vertex_weights);
    for (Word vertex = 0; !degrees.done(); ++vertex) {
      const Word degree = degrees.pop();
      const Word own_weight = own_weights.pop();
      const bool is_leading = leads(vertex, own_weight);
      Word leader = vertex;
      double closest = 0;
      for (Word left = degree; left != 0; --left) {
        const auto [arc, far_weight] = far_weights.pop();
        if (is_leading || !leads(arc.to, far_weight)) continue;
        // By the edge's weight alone, heavy vertices would draw in all their neighbours and grow without
        // bound.
        const double closeness = arc.weight / (static_cast<double>(own_weight) + far_weight);
        if (closeness <= closest) continue;
        leader = arc.to;
        closest = closeness;
      }
      const bool is_left_out = degree == 0 && isolated == Isolated::left_out;
      parents_started.push(leader == vertex && !is_left_out ? parent_count++ : kNoWord);
      leaders.push(leader);
    }
  }
  const Parents parent_of_leader = parents_started.finish();
  return look_up(workspace, leaders.finish(), parent_of_leader);
}

}  // namespace

StreamedGraph graph_of_patches(Workspace& workspace, const PatchLinks& links, Spool sizes,
                               const NodeWeights& weights) {
  Reader reader(workspace, links);
  GraphBuilder builder(workspace, {.has_edge_weights = true, .is_sorted = true});
  ArcTally tally(true);
  Word patch = 0;
  for (Record pairs; reader.next(pairs); ++patch) {
    for (std::size_t at = 1; at < pairs.size(); at += 2) {
      tally.add({pairs[at], weights.of(pairs[at - 1])});
      if (!tally.full() && at + 1 != pairs.size()) continue;
      const Words arcs = tally.take();
      builder.add_arcs(patch, arcs);
      for (std::size_t arc = 0; arc < arcs.size(); arc += 2)
        builder.add_arc(arcs[arc], {patch, arcs[arc + 1]});
    }
  }
  StreamedGraph graph = builder.finish(patch);
  graph.vertex_weights = std::move(sizes);
  return graph;
}

StreamedCoarsening coarsen_graph(Workspace& workspace, const StreamedGraph& fine, Word round,
                                 Isolated isolated) {
  constexpr GraphForm kForm{.has_vertex_weights = true, .has_edge_weights = true, .is_sorted = true};
  Word parent_count = 0;
  // Both members are made in place, since a microcontroller's stack has no room for copies.
  StreamedCoarsening coarser{choose_parents(workspace, fine, round, isolated, parent_count),
                             contract(workspace, fine, coarser.parents, parent_count, kForm)};
  return coarser;
}

void coarsen_to(Workspace& workspace, Word weight, StreamedGraph& graph, Parents& vertices) {
  for (Word round = 0; round < tuning::kMostCoarsenings && !graph.arcs.empty() && workspace.ok(); ++round) {
    if (mean_weight(workspace, graph) >= tuning::kCoarseEnough * weight) return;
    StreamedCoarsening coarser = coarsen_graph(workspace, graph, round, Isolated::kept);
    graph = std::move(coarser.graph);
    vertices = look_up(workspace, vertices, coarser.parents);
  }
}

}  // namespace rf
