#include "order/dissection/clusters.h"

#include "base/hash.h"
#include "order/dissection/tuning.h"
#include "order/graph/graph_builder.h"

namespace rf::dissection {
namespace {

// Clusters are numbered from 1 while they grow, so that 0 can stand for none. The last step numbers them from
// 0.

// Given pairs of a cluster and how often it was met, returns the commonest, or 0 if there are no pairs. Ties
// go by a hash with `salt`.
Word commonest_cluster(Words pairs, Word salt) {
  Word best = 0;
  std::uint64_t most = 0;
  for (std::size_t at = 0; at < pairs.size(); at += 2) {
    const std::uint64_t claim = join_words(pairs[at + 1], fibonacci_hash(pairs[at] ^ salt));
    best = claim > most ? pairs[at] : best;
    most = std::max(most, claim);
  }
  return best;
}

// A vertex starts a cluster if its hash is less than those of its neighbours. Those without edges share one.
Spool start_clusters(Workspace& workspace, const StreamedGraph& graph, Word& count) {
  Writer clusters(workspace);
  ArcReader arcs(workspace, graph);
  const Word salt = mix32(graph.size());
  Word vertex = 0;
  Word isolated = 0;
  Word cluster_of_isolated = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done(); ++vertex) {
    const Word degree = degrees.pop();
    Word least = kNoWord;
    for (Word left = degree; left != 0; --left) least = std::min(least, mix32(arcs.pop().to ^ salt));
    if (degree != 0) {
      clusters.push(mix32(vertex ^ salt) < least ? ++count : 0);
    } else {
      if (isolated++ % kIsolatedInCluster == 0) cluster_of_isolated = ++count;
      clusters.push(cluster_of_isolated);
    }
  }
  return clusters.finish();
}

// Each vertex without a cluster joins the commonest among its neighbours. In the last step, one that finds
// none starts its own.
Spool spread_clusters(Workspace& workspace, const StreamedGraph& graph, const Spool& before, bool is_last,
                      Word& count) {
  Writer after(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader own(workspace, before);
  FarValues far(workspace, graph, before);
  ArcTally tally(true);
  for (Word vertex = 0; !degrees.done(); ++vertex) {
    Word cluster = own.pop();
    for (Word left = degrees.pop(); left != 0; --left) {
      const Word other = far.pop().value;
      if (cluster == 0 && other != 0 && !tally.full()) tally.add({other});
    }
    if (cluster == 0) cluster = commonest_cluster(tally.take(), vertex);
    if (is_last && cluster == 0) cluster = ++count;
    after.push(is_last ? cluster - 1 : cluster);
  }
  return after.finish();
}

}  // namespace

Clusters find_clusters(Workspace& workspace, const StreamedGraph& graph) {
  Word count = 0;
  Spool parents = start_clusters(workspace, graph, count);
  parents = spread_clusters(workspace, graph, parents, false, count);
  parents = spread_clusters(workspace, graph, parents, true, count);
  return {std::move(parents), count};
}

}  // namespace rf::dissection
