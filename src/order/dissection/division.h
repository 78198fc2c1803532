#pragma once

#include <algorithm>
#include <array>

#include "order/graph/streamed_graph.h"
#include "order/order.h"

namespace rf::dissection {

// The form of every streamed graph in a dissection. No vertex weighs 0.
inline constexpr GraphForm kGraphForm{.has_vertex_weights = true};

// A wide element is not a clique in the graph, but a link: one more vertex, which is adjacent to the
// element's nodes. A link is never in a separator, so the nodes are parted just as the clique would allow. It
// weighs half as much as they do, which is the most that it can cost to cut through them.
inline constexpr Word kLink = kNoWord;

// The weight of a link that has lost some of its nodes.
constexpr Word weight_of_link(Word weight, Word degree, Word degree_left) {
  return std::max(low_word(std::uint64_t{weight} * degree_left / std::max(degree, Word{1})), Word{1});
}

// A part of the graph of the nodes.
struct Part {
  StreamedGraph graph;
  // The node of each vertex, or kLink.
  Spool nodes;
};

// A word for each vertex: 0 or 1, or kBetween.
using Sides = SpoolOf<struct SideOfEachVertex>;

struct Division {
  std::array<Part, 2> sides;
  // The nodes between the sides.
  Spool separator;
};

// An order of some nodes, with its tree.
struct Elimination {
  Permutation node_key;
  SeparatorTree tree;
};
enum TreeField : std::uint8_t { kRowDepth, kRowNodes };
SeparatorTree single_row(Workspace& workspace, Word node_count);

// Takes the links out of the separator. Each goes to the side that has more of its nodes, and its nodes on
// the other side join the separator.
Sides settle_links(Workspace& workspace, const Part& part, Sides sides);

// Writes each side as a part of its own, with its vertices in their old order.
Division divide_part(Workspace& workspace, Part part, const Sides& sides);

// Builds the graph in which nodes that share an element are adjacent, as side 0. Nodes that no element uses
// are left out. Those with too many neighbours to be worth a place in the graph are the separator.
Division divide_off_dense_nodes(Workspace& workspace, const Problem& problem);

}  // namespace rf::dissection
