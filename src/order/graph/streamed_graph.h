#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "stream/keyed_table.h"
#include "stream/spool.h"

namespace rf {

// One direction of an edge, as seen from the vertex where it starts.
struct Arc {
  Word to;
  Word weight = 1;
};

// A sum of weights stops at the greatest word.
constexpr Word sum_of_weights(Word one, Word other) { return one + std::min(other, kNoWord - one); }

// What a graph holds beside its arcs. A weight that it lacks counts as 1, and takes no room.
struct GraphForm {
  bool has_vertex_weights = false;
  bool has_edge_weights = false;
  // Whether the neighbours of each vertex ascend and never repeat. If not, they come in the order in which
  // they were first given, and a vertex with very many may list some more than once.
  bool is_sorted = false;
};

// For each vertex, the vertex of a coarser graph that it has joined, or kNoWord if it is left out.
using Parents = SpoolOf<struct ParentOfEachVertex>;

// A graph in scratch, as lists of bare words. An edge is an arc from each of its two ends.
struct StreamedGraph {
  SpoolOf<struct DegreeOfEachVertex> degrees;
  // Empty, or a word for each vertex.
  SpoolOf<struct WeightOfEachVertex> vertex_weights;
  // The arcs of each vertex in turn: the far end, and then the weight if the edges have weights.
  SpoolOf<struct ArcsOfEachVertex> arcs;
  bool has_edge_weights = false;

  [[nodiscard]] Word size() const { return low_word(degrees.words()); }
  [[nodiscard]] std::uint64_t arc_count() const { return has_edge_weights ? arcs.words() / 2 : arcs.words(); }
};

// A coarser graph, and the parent there of each vertex of the finer one.
struct StreamedCoarsening {
  Parents parents;
  StreamedGraph graph;
};

// Reads the arcs of all vertices in turn. The caller reads the degrees beside it.
class ArcReader {
 public:
  ArcReader(Workspace& workspace, const StreamedGraph& graph)
      : words_(workspace, graph.arcs), has_weights_(graph.has_edge_weights) {}

  [[nodiscard]] bool done() { return words_.done(); }
  Arc pop() { return {words_.pop(), has_weights_ ? words_.pop() : 1}; }
  void skip(std::size_t count) { words_.skip(has_weights_ ? 2 * count : count); }

 private:
  Reader words_;
  bool has_weights_;
};

// Reads the arcs of all vertices in turn, each with the word that `of_vertex` has for its far end. It takes
// the spare memory, so open other streams first.
class FarValues {
 public:
  struct ArcAndValue {
    Arc arc;
    Word value;
  };

  FarValues(Workspace& workspace, const StreamedGraph& graph, const Spool& of_vertex);

  ArcAndValue pop() {
    if (next_ == batch_.size()) read_batch();
    return batch_[next_++];
  }

 private:
  void read_batch();

  ArcReader arcs_;
  KeyedTable<LookUp> values_;
  // Values are looked up so many at a time, so that their misses of the cache overlap.
  std::array<ArcAndValue, 16> batch_{};
  std::size_t next_ = batch_.size();
};

// Writes a graph vertex by vertex: first its arcs, and then `finish_vertex`.
class GraphWriter {
 public:
  explicit GraphWriter(Workspace& workspace, GraphForm form = {});

  void add_arc(Arc arc) {
    arcs_.push(arc.to);
    if (form_.has_edge_weights) arcs_.push(arc.weight);
    ++degree_;
  }
  void finish_vertex(Word weight = 1) {
    degrees_.push(std::exchange(degree_, 0));
    if (form_.has_vertex_weights) vertex_weights_.push(weight);
  }
  StreamedGraph finish();

 private:
  GraphForm form_;
  Writer degrees_;
  Writer vertex_weights_;
  Writer arcs_;
  Word degree_ = 0;
};

}  // namespace rf
