#include "order/dissection/clusters.h"

#include "order/dissection/tuning.h"

namespace rf::dissection {
namespace {

// Until the end, clusters count from 1, and 0 is none.

// Of the clusters among a vertex's neighbours, the first few and how often each is met.
class Tally {
 public:
  void count(Word cluster) {
    std::size_t at = 0;
    while (at != size_ && clusters_[at] != cluster) ++at;
    if (at == size_) {
      clusters_[size_] = cluster;
      counts_[size_++] = 0;
    }
    ++counts_[at];
  }
  [[nodiscard]] bool full() const { return size_ == clusters_.size(); }
  [[nodiscard]] Words clusters() const { return Words(clusters_).first(size_); }
  // 0 if there is none. Ties go by a hash with `salt`.
  [[nodiscard]] Word commonest(Word salt) const {
    Word best = 0;
    std::uint64_t most = 0;
    for (std::size_t at = 0; at < size_; ++at) {
      const std::uint64_t claim = join_words(counts_[at], fibonacci_hash(clusters_[at] ^ salt));
      best = claim > most ? clusters_[at] : best;
      most = std::max(most, claim);
    }
    return best;
  }
  void clear() { size_ = 0; }

 private:
  std::array<Word, 16> clusters_{};
  std::array<Word, 16> counts_{};
  std::size_t size_ = 0;
};

Spool started(Workspace& workspace, const StreamedGraph& graph, Word& count) {
  Writer clusters(workspace);
  Reader arcs(workspace, graph.arcs);
  const Word salt = mix32(graph.size());
  Word vertex = 0;
  Word isolated = 0;
  Word cluster_of_isolated = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done(); ++vertex) {
    const Word degree = degrees.pop();
    Word least = kNoWord;
    for (Word left = degree; left != 0; --left) least = std::min(least, mix32(arcs.pop() ^ salt));
    if (degree == 0 && isolated++ % kIsolatedInCluster == 0) cluster_of_isolated = ++count;
    clusters.push(degree == 0 ? cluster_of_isolated : mix32(vertex ^ salt) < least ? ++count : 0);
  }
  return clusters.finish();
}

// Each vertex without a cluster joins the commonest among its neighbours. In the last step, one that finds
// none starts its own.
Spool spread(Workspace& workspace, const StreamedGraph& graph, const Spool& before, bool is_last,
             Word& count) {
  Writer after(workspace);
  Reader degrees(workspace, graph.degrees);
  Reader own(workspace, before);
  FarValues far(workspace, graph, before);
  Tally tally;
  for (Word vertex = 0; !degrees.done(); ++vertex) {
    Word cluster = own.pop();
    tally.clear();
    for (Word left = degrees.pop(); left != 0; --left) {
      const Word other = far.next();
      if (cluster == 0 && other != 0 && !tally.full()) tally.count(other);
    }
    if (cluster == 0) cluster = tally.commonest(vertex);
    after.push(!is_last ? cluster : cluster != 0 ? cluster - 1 : count++);
  }
  return after.finish();
}

// A record for each vertex, or several: its cluster, its weight, and the other clusters that it touches.
Spool contacts(Workspace& workspace, const StreamedGraph& graph, const Spool& parents) {
  Writer records(workspace, Content::short_lived);
  Reader degrees(workspace, graph.degrees);
  Reader weights(workspace, graph.weights);
  Reader own(workspace, parents);
  FarValues far(workspace, graph, parents);
  Tally tally;
  while (!degrees.done()) {
    const Word cluster = own.pop();
    tally.clear();
    for (Word left = degrees.pop(); left != 0; --left) {
      if (const Word other = far.next(); other != cluster) tally.count(other);
      if (!tally.full()) continue;
      records.put(cluster, Word{0}, tally.clusters());
      tally.clear();
    }
    records.put(cluster, weights.pop(), tally.clusters());
  }
  return records.finish();
}

}  // namespace

Clusters clustered(Workspace& workspace, const StreamedGraph& graph) {
  Word count = 0;
  Spool parents = started(workspace, graph, count);
  parents = spread(workspace, graph, parents, false, count);
  parents = spread(workspace, graph, parents, true, count);
  Reader records(workspace, contacts(workspace, graph, parents));
  GraphBuilder builder(workspace);
  for (Record record; records.next(record);) builder.add(record[0], record[1], record.subspan(2));
  return {std::move(parents), builder.finish(count)};
}

}  // namespace rf::dissection
