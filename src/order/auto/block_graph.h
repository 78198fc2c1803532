#pragma once

#include "stream/spool.h"

namespace rf {

// A graph of parts of a mesh, in scratch: the spooled form of a CoarseGraph.
struct BlockGraph {
  // The elements in each vertex.
  Spool volumes;
  // Records of from, to and weight, sorted, with each edge in both directions.
  Spool arcs;

  [[nodiscard]] Word size() const { return low_word(volumes.words()); }
};

// `blocks` are as `find_blocks` gives them. An edge weighs as many links as join its two blocks.
BlockGraph graph_of_blocks(Workspace& workspace, const Spool& blocks);

// Shrinks a graph by about a third, with nothing resident for each vertex: half the vertices, chosen by
// hash, join their closest neighbour in the other half.
struct StreamedCoarsening {
  StreamedCoarsening(Workspace& workspace, const BlockGraph& fine, Word round);

  // For each fine vertex; kNoWord for one without edges, which is left out.
  Spool parents;
  BlockGraph graph;
};

// Draws the key of each vertex towards those of its neighbours, heeding little those that are far off. It
// stays between the least and the greatest key of its component.
Spool smoothed(Workspace& workspace, const BlockGraph& graph, Spool keys, Word rounds);

}  // namespace rf
