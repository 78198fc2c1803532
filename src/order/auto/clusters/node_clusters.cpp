// Seeds are sown at random among the nodes, and each node joins the seed that is the fewest elements away.
//
// A cluster must not spread through a spring or a constraint, since it would then lie in two places, and tie
// them together far more strongly than the spring does. So beyond the seed's own neighbours, a node joins
// only a cluster in which it has two neighbours.

#include "order/auto/clusters/node_clusters.h"

#include <algorithm>
#include <utility>

#include "base/disjoint_sets.h"
#include "base/hash.h"
#include "order/aggregates/use_sample.h"
#include "order/auto/tuning.h"
#include "order/graph/graph_builder.h"
#include "stream/permutation.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the clusters";

// A node's cell holds its distance from its seed above the number of its cluster, so that the least of two
// cells is the better offer. A node that knows of only one neighbour in the cluster has a mark, and a hash
// of that neighbour in place of the distance.
constexpr unsigned kClusterBits = 24;
constexpr Word kOneHop = Word{1} << kClusterBits;
constexpr Word kOneNeighbour = kMark;
constexpr Word kUnreached = kNoWord;
// Once the clusters have grown, this mark takes the place of the distance.
constexpr Word kCountedInBorder = kOneHop;

Word cluster_in(Word cell) { return cell % kOneHop; }

// Nodes that no seed reaches start clusters of their own, but not more than the seeds did.
Word most_clusters(Word node_count) { return 2 * (node_count / tuning::kClusterNodes) + 1; }

// Adds up the weights of the edges between clusters, as far as a table can tell the repeats.
StreamedGraph graph_of_borders(Workspace& workspace, Spool borders, Word cluster_count) {
  struct Edge {
    Word low = 0;
    Word high = 0;
    Word weight = 0;
  };
  constexpr std::size_t kEdgesPerCluster = 8;
  Reader reader(workspace, std::move(borders));
  Buffer<Edge> table(workspace,
                     std::min(kEdgesPerCluster * cluster_count, workspace.spare() / 2 / sizeof(Edge)) + 1,
                     kPurpose);
  GraphBuilder builder(workspace, {.has_edge_weights = true, .is_sorted = true});
  const auto add = [&](const Edge& edge) {
    if (edge.weight == 0) return;
    builder.add_arc(edge.low, {edge.high, edge.weight});
    builder.add_arc(edge.high, {edge.low, edge.weight});
  };
  while (!reader.done() && workspace.ok()) {
    const Edge edge{reader.pop(), reader.pop(), reader.pop()};
    const Word hash = fibonacci_hash(mix32(edge.low) + edge.high);
    Edge& held = table[high_word(std::uint64_t{hash} * table.size())];
    if (held.low == edge.low && held.high == edge.high) {
      held.weight = sum_of_weights(held.weight, edge.weight);
    } else {
      add(std::exchange(held, edge));
    }
  }
  std::ranges::for_each(table, add);
  return builder.finish(cluster_count);
}

class Clustering {
 public:
  Clustering(Workspace& workspace, const Problem& problem)
      : workspace_(workspace), problem_(problem), cells_(workspace, problem.node_count, kPurpose) {}

  std::optional<NodeClusters> run() {
    sow();
    if (!workspace_.ok() || count_ > most_clusters(problem_.node_count) || !grow()) return std::nullopt;
    if (!survey_borders()) return std::nullopt;
    Writer clusters(workspace_);
    for (const Word cell : cells_) clusters.push(cell != kUnreached ? cluster_in(cell) : 0);
    cells_ = {};
    NodeClusters result{clusters.finish(), graph_of_borders(workspace_, std::move(borders_), count_)};
    result.graph.vertex_weights = std::move(sizes_);
    return result;
  }

 private:
  void sow() {
    const Word most_hash = kNoWord / tuning::kClusterNodes;
    for (Word node = 0; node < cells_.size(); ++node)
      cells_[node] = mix32(node) <= most_hash ? count_++ : kUnreached;
  }

  template <std::size_t kSize>
  void spread_over_element(std::span<const Word, kSize> nodes) {
    Word* const cells = cells_.data();
    Word best = kUnreached;
#pragma GCC unroll 4
    for (const Word node : nodes) best = std::min(best, cells[node]);
    // A seed counts twice, unless the element may be a spring.
    Word members = Word{best < kOneHop && nodes.size() > 2};
#pragma GCC unroll 4
    for (const Word node : nodes) members += Word{cluster_in(cells[node] ^ best) == 0};
    const Word offer = (best + kOneHop) | (0 - (Word{members < 2} | Word{best >= reach_}));
#pragma GCC unroll 4
    for (const Word node : nodes) cells[node] = std::min(cells[node], offer);
  }

  // In a matrix or a network, a node meets its neighbours one at a time.
  void spread_over_pair(Word one, Word other) {
    const bool is_first = cells_[one] < cells_[other];
    const Word source = is_first ? one : other;
    const Word best = cells_[source];
    Word& cell = cells_[is_first ? other : one];
    if (best >= reach_ || (cell < kOneNeighbour && best >= kOneHop)) return;
    const Word half = kOneNeighbour | (fibonacci_hash(source) >> 2) / kOneHop * kOneHop | cluster_in(best);
    const bool joins = best < kOneHop || (cluster_in(cell ^ half) == 0 && cell != half);
    cell = joins ? std::min(cell, best + kOneHop) : half;
  }

  void spread_over(Words nodes) {
    if (problem_.widest == 2 && nodes.size() == 2) return spread_over_pair(nodes[0], nodes[1]);
    if (nodes.size() == 3) return spread_over_element(nodes.first<3>());
    if (nodes.size() == 4) return spread_over_element(nodes.first<4>());
    spread_over_element(nodes);
  }

  // False if the mesh is a lattice.
  bool grow() {
    Record element;
    UseSample sample(workspace_, problem_.node_count, workspace_.frame_words());
    for (Reader reader(workspace_, problem_.elements); reader.next(element);) {
      for (const Word node : element_nodes(element)) sample.count(node);
      spread_over(element_nodes(element));
    }
    if (sample.shows_lattice()) return false;
    // Where the elements come in a good order, a cluster spreads the way that they are read, so that turns.
    for (Word pass = 1; pass < tuning::kClusterPasses; ++pass) {
      const auto unclustered = std::ranges::count_if(cells_, [](Word cell) { return cell >= kOneNeighbour; });
      if (pass > 1 && static_cast<std::size_t>(unclustered) <= tuning::kUnclusteredShare.of(cells_.size()))
        break;
      reach_ += tuning::kHopsPerClusterPass * kOneHop;
      const auto spread = [&](auto reader) {
        while (reader.next(element)) spread_over(element_nodes(element));
      };
      if (pass % 2 != 0) {
        spread(BackwardReader(workspace_, problem_.elements));
      } else {
        spread(Reader(workspace_, problem_.elements));
      }
    }
    for (Word& cell : cells_) cell = cell != kUnreached ? cluster_in(cell) : kUnreached;
    return workspace_.ok();
  }

  // Weighs the clusters and lists their borders. False if they are uneven.
  bool survey_borders() {
    const Word most = most_clusters(problem_.node_count);
    // No cluster is weightless, so each has a position of its own.
    Buffer<Word> sizes(workspace_, most, Word{1}, kPurpose);
    Buffer<Word> parents(workspace_, most, kPurpose);
    DisjointSets components(parents);
    Writer borders(workspace_);
    Reader reader(workspace_, problem_.elements);
    for (Record element; reader.next(element);) {
      const Words nodes = element_nodes(element);
      if (nodes.empty()) return false;
      Word lowest = kOneHop - 1;
      Word highest = 0;
      for (const Word node : nodes) {
        lowest = std::min(lowest, cluster_in(cells_[node]));
        highest = std::max(highest, cluster_in(cells_[node]));
      }
      if (highest == cluster_in(kUnreached)) {
        if (lowest == highest && count_ == most) return false;
        lowest = lowest == highest ? count_++ : lowest;
        highest = adopt_unreached(nodes, lowest);
      }
      ++sizes[cluster_in(cells_[nodes.front()])];
      if (lowest != highest) list_border(nodes, lowest, highest, components, borders);
    }
    borders_ = borders.finish();
    return take_sizes(sizes.first(std::min<std::size_t>(count_, sizes.size())));
  }

  // Returns the highest cluster among the nodes.
  Word adopt_unreached(Words nodes, Word cluster) {
    Word highest = 0;
    for (const Word node : nodes) {
      if (cells_[node] == kUnreached) cells_[node] = cluster;
      highest = std::max(highest, cluster_in(cells_[node]));
    }
    return highest;
  }

  // A node counts towards the first border on which it is met. A border that gets no node in that way is
  // still listed if the graph would fall apart without it.
  void list_border(Words nodes, Word lowest, Word highest, DisjointSets& components, Writer& borders) {
    Word last_other = kNoWord;
    for (const Word node : nodes) {
      const Word cell = cells_[node];
      const Word own = cluster_in(cell);
      const Word other = own != lowest ? own : highest;
      cells_[node] = own | kCountedInBorder;
      const bool joins = std::exchange(last_other, other) != other && components.unite(lowest, other);
      if (!joins && cell != own) continue;
      borders.push(lowest);
      borders.push(other);
      borders.push(problem_.weights.of(node));
    }
  }

  bool take_sizes(Words sizes) {
    const std::uint64_t mean = problem_.element_count() / std::max<std::size_t>(sizes.size(), 1) + 1;
    Writer writer(workspace_);
    for (const Word size : sizes) {
      if (size > tuning::kHeaviestCluster * mean) return false;
      writer.push(size);
    }
    sizes_ = writer.finish();
    return workspace_.ok();
  }

  Workspace& workspace_;
  const Problem& problem_;
  Buffer<Word> cells_;
  Word count_ = 0;
  // Only nodes with lesser cells pass their cluster on. It grows with each pass, so that no cluster runs far
  // ahead of the others where the elements come in a good order.
  Word reach_ = (tuning::kHopsPerClusterPass + 1) * kOneHop;
  // Three words for each node on a border: the lower cluster, the higher one, and the node's weight.
  Spool borders_;
  Spool sizes_;
};

}  // namespace

std::optional<NodeClusters> find_node_clusters(Workspace& workspace, const Problem& problem) {
  const Word most = most_clusters(problem.node_count);
  if (most >= cluster_in(kUnreached) || problem.widest > tuning::kWidestElement ||
      std::uint64_t{problem.node_count} * sizeof(Word) > tuning::kClusterCellsShare.of(workspace.spare(4))) {
    return std::nullopt;
  }
  return Clustering(workspace, problem).run();
}

MarkedElements elements_along(Workspace& workspace, const Problem& problem, const Parents& cluster_of_node,
                              const VertexPositions& positions) {
  const Spool of_node = look_up(workspace, cluster_of_node, positions);
  Reader reader(workspace, problem.elements);
  Buffer<Word> position_of(workspace, problem.node_count, kPurpose);
  {
    Reader values(workspace, of_node);
    for (Word& position : position_of) position = values.pop();
  }
  Sorter by_position(workspace, workspace.spare());
  for (Record element; reader.next(element);) {
    Word earliest = kNoWord;
    for (const Word node : element_nodes(element)) earliest = std::min(earliest, position_of[node]);
    by_position.put(earliest, element);
  }
  position_of = {};
  MarkedWriter elements(workspace, problem.node_count);
  by_position.sort();
  for (Record record; by_position.next(record);) elements.put(record.subspan(1));
  return elements.finish();
}

}  // namespace rf
