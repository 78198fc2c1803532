#pragma once

#include <span>

#include "order/graph/levels.h"
#include "order/order.h"

namespace rf {

// The most adjacent pairs, repeats included, for a method that holds a graph. Past this, making the graph
// alone would take minutes, and no ordinary cap would hold it.
inline constexpr std::uint64_t kMostAdjacentPairs = 2'000'000'000;

// A graph to be ordered, one connected component after another.
class GraphTask {
 public:
  // The most that a task leases, its start finder included.
  static std::uint64_t bytes(std::uint64_t vertices, StartFinder finder);

  // Check the context's status afterwards.
  GraphTask(Context& job, const Graph& whole, const OrderOptions& chosen);

  // Moves on to the component of the lowest vertex not yet ordered; false at the end, or after a failure.
  // A lone vertex is ordered on the way.
  bool next_component();
  // The component's vertices, the lowest first. The method permutes them into their new order.
  std::span<Word> component() { return {order_.data() + start_, order_.data() + end_}; }
  // A vertex of the component to start from: by --start-finder if given, else a pseudo-peripheral one.
  // It uses `levels`.
  Word starting_vertex();
  [[nodiscard]] Words order() const { return order_.first(end_); }

  Context& context;
  const Graph& graph;
  const OrderOptions& options;
  // Free for the method to use between calls.
  Levels levels;

 private:
  Buffer<Word> order_;
  Buffer<bool> taken_;
  Word next_vertex_ = 0;
  Word start_ = 0;
  Word end_ = 0;
};

// Nodes are adjacent if they share an element, and elements if they share a node.
enum class Vertices : std::uint8_t { nodes, elements };

// A method that holds a whole graph.
struct GraphMethod {
  Vertices vertices;
  // The most that `order` leases, beside a few fixed KiB.
  std::size_t bytes_per_vertex;
  std::size_t bytes_per_arc;
  // Leases its arrays, and then orders each component while `task.next_component()` holds.
  void (*order)(GraphTask& task);
};

// Works out the method's need, and fails with an arena that will do if that exceeds the free memory.
// An order of the nodes induces that of the elements, and the reverse.
Status order_on_graph(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                      const GraphMethod& method, Ordering& ordering);

// The same, as a function for Method::order.
template <const GraphMethod& kMethod>
Status order_by(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                Ordering& ordering) {
  return order_on_graph(workspace, problem, options, kMethod, ordering);
}

// The elements at each node, ascending and without repeats, as the neighbours of that node.
StreamedGraph elements_at_nodes(Workspace& workspace, const Problem& problem);

// The ordered pairs of neighbours of one vertex, summed over all vertices.
std::uint64_t count_neighbour_pairs(Workspace& workspace, const StreamedGraph& graph);

// Fails, naming an arena that will do, unless `bytes` are free for a method that holds the whole mesh.
Status require_memory(Workspace& workspace, std::uint64_t bytes);

// An order held in memory, as a spool of bare words.
Permutation spool_of(Workspace& workspace, Words order);

// The problem's element records in the order of `key`, a spool of all their indices.
ElementFile elements_by_key(Workspace& workspace, const Problem& problem, const Permutation& key);

}  // namespace rf
