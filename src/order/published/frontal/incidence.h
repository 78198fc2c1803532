#pragma once

#include "order/graph/graph_method.h"

namespace rf {

// The nodes of every element and the elements at every node, ascending and without repeats.
class Incidence {
 public:
  // Made by streaming, so that a method knows its need before it leases anything.
  struct Lists {
    // Fails if too many elements meet at the nodes for their neighbours to be listed in good time.
    Lists(Workspace& workspace, const Problem& problem);
    // What an Incidence leases.
    [[nodiscard]] std::uint64_t bytes() const;
    // The most that it leases together with a graph of the elements and a GraphTask on that.
    [[nodiscard]] std::uint64_t bytes_with_task(StartFinder finder) const;

    StreamedGraph nodes;
    StreamedGraph elements;
    // Ordered pairs of elements, once for each node that they share.
    std::uint64_t pairs;
  };

  // Check the workspace's status afterwards.
  Incidence(Workspace& workspace, const Lists& lists);

  [[nodiscard]] Word element_count() const { return nodes_.size(); }
  [[nodiscard]] Words nodes_of(Word element) const { return nodes_.neighbours(element); }
  [[nodiscard]] Words elements_at(Word node) const { return elements_.neighbours(node); }
  // The other elements that share a node with it, ascending. Valid until the next call.
  Words neighbours_of(Word element);

 private:
  Graph nodes_;
  Graph elements_;
  Buffer<Word> found_;
  Buffer<bool> seen_;
};

// The graph in which `element` is adjacent to those of its neighbours that `choose(element, keep)` keeps.
template <class Choose>
StreamedGraph chosen_lists(Workspace& workspace, Word element_count, Choose choose) {
  GraphWriter graph(workspace);
  for (Word element = 0; element < element_count && workspace.poll(); ++element) {
    choose(element, [&](Word other) { graph.add_arc({other}); });
    graph.finish_vertex();
  }
  return graph.finish();
}

}  // namespace rf
