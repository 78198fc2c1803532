#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "base/assert.h"
#include "order/graph/streamed_graph.h"
#include "stream/sorter.h"

namespace rf {

// The first few different far ends among the arcs of a vertex, each with the sum of its arcs' weights if
// those are kept.
class ArcTally {
 public:
  static constexpr std::size_t kMostWords = 32;

  explicit ArcTally(bool keeps_weights) : arc_words_(keeps_weights ? 2 : 1) {}

  void add(Arc arc) {
    RF_ASSERT(!full());
    std::size_t at = 0;
    while (at != size_ && words_[at] != arc.to) at += arc_words_;
    if (at == size_) {
      words_[at] = arc.to;
      words_[at + 1] = 0;
      size_ += arc_words_;
    }
    if (arc_words_ == 2) words_[at + 1] = sum_of_weights(words_[at + 1], arc.weight);
  }
  [[nodiscard]] bool full() const { return size_ == kMostWords / 2 * arc_words_; }
  // Empties the tally, and returns its arcs as a StreamedGraph lists them. They last until the next `add`.
  Words take() { return Words(words_).first(std::exchange(size_, 0)); }

 private:
  std::array<Word, kMostWords> words_{};
  std::size_t size_ = 0;
  std::size_t arc_words_;
};

// Makes a graph of arcs that come in any order, by one sort. Parallel arcs become one, and the weights given
// for one vertex or one arc add up. It takes the spare memory, so open the reader that feeds it first.
class GraphBuilder {
 public:
  GraphBuilder(Workspace& workspace, GraphForm form);

  // Adds a few arcs from one vertex, listed as in a StreamedGraph, but not their reverses.
  void add_arcs(Word vertex, Words arcs, Word vertex_weight = 0) {
    RF_ASSERT(arcs.size() <= ArcTally::kMostWords && (!form_.has_edge_weights || arcs.size() % 2 == 0));
    sorter_->put(vertex, Words(&vertex_weight, form_.has_vertex_weights ? 1 : 0), arcs);
  }
  void add_arc(Word vertex, Arc arc) {
    add_arcs(vertex, Words(std::array{arc.to, arc.weight}).first(form_.has_edge_weights ? 2 : 1));
  }
  // Joins each of the vertices to all the others, and adds 1 to its weight. Edges must have no weights.
  void add_clique(Words vertices);
  // Every arc must start below `vertex_count`. A vertex that was given no weight weighs 0.
  StreamedGraph finish(Word vertex_count);

 private:
  StreamedGraph merge_records(Word vertex_count);
  void merge_arc(Arc arc);
  void write_merged_arcs();
  void sort_arc_by_arc(StreamedGraph& graph);

  Workspace& workspace_;
  GraphForm form_;
  GraphWriter writer_;
  // The arcs of the vertex at hand, in an open hash table, and the slots that they have taken in turn.
  Buffer<Arc> slots_;
  Buffer<std::uint16_t> taken_;
  std::size_t taken_count_ = 0;
  // Whether some vertex had more neighbours than the table holds.
  bool has_overflowed_ = false;
  // Its records hold a vertex, then a weight if vertices have weights, and then arcs.
  std::optional<Sorter> sorter_;
};

// The sorted graph in which nodes are adjacent if they share an element. It has no weights.
StreamedGraph node_graph(Workspace& workspace, const ElementFile& elements, Word node_count);

// The arcs that the elements imply, repeats included, which bounds those of that graph.
std::uint64_t count_node_pairs(Workspace& workspace, const ElementFile& elements);

// The graph of the parents, in the given form. A parent weighs as much as its children, and an edge as much
// as the edges between the children of its ends. Only a vertex without edges may be left out.
StreamedGraph contract(Workspace& workspace, const StreamedGraph& fine, const Parents& parents,
                       Word parent_count, GraphForm form);

}  // namespace rf
