#pragma once

#include <array>

#include "order/dissection/resident_graph.h"
#include "order/order.h"
#include "stream/keyed_table.h"
#include "stream/sorter.h"

namespace rf::dissection {

// A graph in scratch, as bare words. Every arc has a reverse, and few come twice.
struct StreamedGraph {
  // These two have a word for each vertex. No weight is 0.
  Spool degrees;
  Spool weights;
  // The far ends of each vertex's arcs in turn.
  Spool arcs;

  [[nodiscard]] Word size() const { return low_word(degrees.words()); }
  [[nodiscard]] std::uint64_t resident_words() const { return 2 * degrees.words() + 1 + arcs.words(); }
  // Check the workspace's status afterwards.
  ResidentGraph load(Workspace& workspace, WordPool& pool) const;
};

// A part of the graph of the nodes.
struct Part {
  StreamedGraph graph;
  // The node of each vertex.
  Spool nodes;
};

// A word for each vertex: 0 or 1, or kBetween.
using Sides = SpoolOf<struct SideOfEachVertex>;

struct Division {
  std::array<Part, 2> sides;
  // Its nodes.
  Spool separator;
};

Division divided(Workspace& workspace, Part part, const Sides& sides);

// The graph in which nodes that share an element are adjacent, as side 0. Nodes that no element uses are left
// out. Those with too many neighbours to be worth a place in it are the separator.
Division nodal_graph(Workspace& workspace, const Problem& problem);

// The entry in `of_vertex` for the far end of each arc in turn. It takes all the spare memory.
class FarValues {
 public:
  FarValues(Workspace& workspace, const StreamedGraph& graph, const Spool& of_vertex);
  Word next() { return table_.reply(arcs_.pop()); }

 private:
  Reader arcs_;
  KeyedTable<LookUp> table_;
};

// Gathers arcs that come in any order, and may repeat. It takes the spare memory.
class GraphBuilder {
 public:
  explicit GraphBuilder(Workspace& workspace);

  // `ends` may hold the vertex itself, which makes no arc.
  void add(Word vertex, Word weight, Words ends);
  // A vertex weighs the sum of what it was given, which may be 0.
  StreamedGraph finish(Word vertex_count);

 private:
  Workspace& workspace_;
  Writer degrees_;
  Writer weights_;
  Writer arcs_;
  // An open hash table of the present vertex's neighbours, and the list of the slots in use.
  Buffer<Word> met_;
  Buffer<Word> taken_;
  Sorter sorter_;
};

}  // namespace rf::dissection
