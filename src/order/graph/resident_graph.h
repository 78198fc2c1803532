#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "base/assert.h"
#include "base/buffer.h"
#include "base/word_pool.h"
#include "order/graph/arcs.h"
#include "order/graph/streamed_graph.h"

namespace rf {

// The children of each vertex of a coarser graph, as linked lists.
struct Families {
  // A parent's arcs come in the order of its children, which decides ties in a search.
  enum class Order : std::uint8_t { ascending, descending };

  static std::size_t words_for(Word child_count, Word parent_count) {
    return child_count + 2 * std::size_t{parent_count};
  }
  Families(Words parent_of_child, Word parent_count, Order order, WordPool pool)
      : parents(parent_of_child),
        next_sibling(pool.take(parents.size())),
        first_child(pool.take(parent_count, kNoWord)),
        marks(pool.take(parent_count)) {
    const Word count = low_word(parents.size());
    for (Word at = 0; at < count; ++at) {
      const Word child = order == Order::descending ? at : count - 1 - at;
      RF_ASSERT(parents[child] < parent_count);
      next_sibling[child] = std::exchange(first_child[parents[child]], child);
    }
  }

  [[nodiscard]] Word size() const { return low_word(first_child.size()); }

  Words parents;
  std::span<Word> next_sibling;
  std::span<Word> first_child;
  // A word for each parent, for a contraction to work in.
  std::span<Word> marks;
};

// A graph in memory, in compressed rows. `Link` is how it holds an arc: as a bare Word, or with a weight as
// in arcs.h.
//
// It either leases its memory, and then is empty after a failure, or lies in a WordPool, as it must on a
// worker thread. A new graph is filled once: vertex by vertex, or by `load`, `induce` or `contract`.
template <class Link>
class ResidentGraph {
 public:
  static constexpr bool kHasEdgeWeights = !std::same_as<Link, Word>;

  // The memory that a graph takes in a pool.
  static std::uint64_t words_for(const StreamedGraph& graph) {
    return graph.vertex_weights.words() + graph.size() + 1 + graph.arc_count() * kLinkWords;
  }
  // The same for a lease, with its overhead.
  static std::uint64_t bytes_for(const StreamedGraph& graph) { return words_for(graph) * sizeof(Word) + 64; }

  ResidentGraph() = default;
  // Leases room for a graph, with one arc to spare for the filling to work in.
  ResidentGraph(Context& context, Word size, std::uint64_t arc_count, bool has_vertex_weights = true)
      : lease_(context,
               (has_vertex_weights ? 2U : 1U) * std::uint64_t{size} + 1 + (arc_count + 1) * kLinkWords,
               "the graph") {
    if (!lease_.empty()) lay_out(WordPool(lease_), size, has_vertex_weights);
  }
  // Leases a graph and loads it.
  ResidentGraph(Workspace& workspace, const StreamedGraph& streamed) {
    if (streamed.arc_count() >= kNoWord) {
      (void)workspace.fail(Code::bad_input,
                           "the graph has too many edges to be held whole; use a streaming method");
      return;
    }
    ResidentGraph graph(workspace, streamed.size(), streamed.arc_count(), !streamed.vertex_weights.empty());
    graph.load(workspace, streamed);
    if (workspace.ok()) *this = std::move(graph);
  }
  // A graph with vertex weights at the start of the pool. Once it is filled, take its `words()` from there.
  ResidentGraph(WordPool pool, Word size) { lay_out(pool, size, true); }

  [[nodiscard]] Word size() const { return size_; }
  // Twice the number of edges.
  [[nodiscard]] std::size_t arc_count() const { return arc_count_; }
  [[nodiscard]] std::size_t words() const {
    return vertex_weights.size() + starts_.size() + arc_count_ * kLinkWords;
  }
  [[nodiscard]] Word degree(Word vertex) const { return starts_[vertex + 1] - starts_[vertex]; }
  [[nodiscard]] std::span<const Link> neighbours(Word vertex) const {
    RF_ASSERT(vertex < size_);
    return {arcs_.data() + starts_[vertex], arcs_.data() + starts_[vertex + 1]};
  }

  void add_arc(Arc arc) {
    RF_ASSERT(arc_count_ < arcs_.size());
    if constexpr (kHasEdgeWeights) {
      arcs_[arc_count_++] = Link::of(arc.to, arc.weight);
    } else {
      arcs_[arc_count_++] = arc.to;
    }
  }
  // Ends the arcs of `vertex`, which follows the last one finished.
  void finish_vertex(Word vertex) { starts_[vertex + 1] = low_word(arc_count_); }

  // Gives each arc in turn the weight `weight_of(from, to)`.
  template <class Weight>
  void set_edge_weights(Weight weight_of) {
    for (Word vertex = 0; vertex < size_; ++vertex) {
      for (Link& arc : arcs_.subspan(starts_[vertex], degree(vertex)))
        arc = Link::of(arc, weight_of(vertex, arc));
    }
  }

  // Check the workspace's status afterwards.
  void load(Workspace& workspace, const StreamedGraph& streamed);
  // Becomes the subgraph of `whole` on its `members`. `places` has each member's place among them, and
  // kNoWord for their other neighbours.
  void induce(const ResidentGraph& whole, Words members, Words places);
  // Becomes the graph of the parents. A parent weighs as much as its children, and an edge as much as the
  // edges between the children of its ends. False if the arcs outgrow their room.
  [[nodiscard]] bool contract(const ResidentGraph& fine, const Families& families);
  // The arcs that this graph would have once contracted.
  [[nodiscard]] std::size_t contracted_arc_count(const Families& families) const;

  // Empty, or a word for each vertex.
  std::span<Word> vertex_weights;

 private:
  static constexpr std::size_t kLinkWords = sizeof(Link) / sizeof(Word);

  // The arcs may grow into all that the vertices leave of the pool.
  void lay_out(WordPool pool, Word size, bool has_vertex_weights) {
    if constexpr (std::same_as<Link, PackedArc>) RF_ASSERT(size <= PackedArc::kMostVertices);
    size_ = size;
    vertex_weights = pool.take(has_vertex_weights ? size : 0);
    starts_ = pool.take(size + std::size_t{1});
    starts_[0] = 0;
    arcs_ = {reinterpret_cast<Link*>(pool.rest().data()), pool.rest().size() / kLinkWords};
  }

  Buffer<Word> lease_;
  std::span<Word> starts_;
  std::span<Link> arcs_;
  std::size_t arc_count_ = 0;
  Word size_ = 0;
};

// For the published methods, and others that need no weights.
using Graph = ResidentGraph<Word>;
// For dissection, where memory decides how large a part can be.
using PackedGraph = ResidentGraph<PackedArc>;
// For aggregates. A vertex's weight counts its elements, and an edge's weight is in proportion to the nodes
// that its two ends share.
using CoarseGraph = ResidentGraph<WeightedArc>;

template <class Link>
void ResidentGraph<Link>::load(Workspace& workspace, const StreamedGraph& streamed) {
  Reader degrees(workspace, streamed.degrees);
  Reader weights(workspace, streamed.vertex_weights);
  ArcReader arcs(workspace, streamed);
  RF_ASSERT((streamed.size() == size_ && streamed.vertex_weights.words() == vertex_weights.size()) ||
            !workspace.ok());
  for (Word& weight : vertex_weights) weight = weights.pop();
  for (Word vertex = 0; vertex < size_; ++vertex) {
    for (Word left = degrees.pop(); left != 0; --left) add_arc(arcs.pop());
    finish_vertex(vertex);
  }
}

template <class Link>
void ResidentGraph<Link>::induce(const ResidentGraph& whole, Words members, Words places) {
  RF_ASSERT(members.size() == size_);
  Word count = 0;
  for (Word at = 0; at < members.size(); ++at) {
    vertex_weights[at] = whole.vertex_weights[members[at]];
    for (const Link arc : whole.neighbours(members[at])) {
      // A branch here could not be predicted, so every arc is written, and the next overwrites a stray one.
      RF_ASSERT(count < arcs_.size());
      const Word place = places[arc];
      arcs_[count] = arc.redirected_to(place);
      count += place != kNoWord ? 1 : 0;
    }
    starts_[at + 1] = count;
  }
  arc_count_ = count;
}

template <class Link>
bool ResidentGraph<Link>::contract(const ResidentGraph& fine, const Families& families) {
  RF_ASSERT(families.parents.size() == fine.size() && families.size() == size_);
  // Where the arc to each parent was last put, counted from 1.
  const std::span<Word> places = families.marks;
  std::ranges::fill(places, 0);
  Word count = 0;
  for (Word parent = 0; parent < families.size(); ++parent) {
    const Word start = count;
    Word weight = 0;
    for (Word child = families.first_child[parent]; child != kNoWord; child = families.next_sibling[child]) {
      weight += fine.vertex_weights[child];
      for (const Link arc : fine.neighbours(child)) {
        const Word end = families.parents[arc];
        if (end == parent) continue;
        if (count == arcs_.size()) return false;
        // Whether the arc is new cannot be predicted, so a new one is first put there without a weight.
        arcs_[count] = Link::of(end, 0);
        const bool is_new = places[end] <= start;
        count += is_new ? 1 : 0;
        places[end] = is_new ? count : places[end];
        arcs_[places[end] - 1].add_weight_of(arc);
      }
    }
    vertex_weights[parent] = weight;
    starts_[parent + 1] = count;
  }
  arc_count_ = count;
  return true;
}

template <class Link>
std::size_t ResidentGraph<Link>::contracted_arc_count(const Families& families) const {
  // The last parent that was found to have an arc to each.
  const std::span<Word> met_by = families.marks;
  std::ranges::fill(met_by, kNoWord);
  std::size_t count = 0;
  for (Word parent = 0; parent < families.size(); ++parent) {
    met_by[parent] = parent;
    for (Word child = families.first_child[parent]; child != kNoWord; child = families.next_sibling[child]) {
      for (const Word end : neighbours(child))
        count += std::exchange(met_by[families.parents[end]], parent) != parent ? 1U : 0U;
    }
  }
  return count;
}

}  // namespace rf
