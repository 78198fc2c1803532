#include "order/dissection/division.h"

#include <cmath>
#include <utility>

#include "mesh/element.h"
#include "order/dissection/separator.h"
#include "order/graph/graph_builder.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

// In Sides, for a vertex that belongs nowhere.
constexpr Word kLeftOut = 3;
// What a node weighs in the graph of uses for each wide element that holds it.
constexpr Word kWideUse = kMark;

// The graph of the nodes, without the edges of wide elements. A node weighs 1 for each other element at it.
StreamedGraph graph_of_uses(Workspace& workspace, const Problem& problem) {
  Reader elements(workspace, problem.elements);
  GraphBuilder builder(workspace, kGraphForm);
  for (Record element; elements.next(element);) {
    const Words nodes = element_nodes(element);
    if (nodes.size() <= kWidestClique) {
      builder.add_clique(nodes);
    } else {
      for (const Word node : nodes) builder.add_arcs(node, {}, kWideUse);
    }
  }
  return builder.finish(problem.node_count);
}

// For each vertex, twice its number within its side plus that side, or kNoWord if it is on neither.
Spool numbers_on_sides(Workspace& workspace, const Sides& sides) {
  Writer numbers(workspace);
  std::array<Word, 2> counts{};
  for (Reader reader(workspace, sides); !reader.done();) {
    const Word side = reader.pop();
    numbers.push(side < kBetween ? 2 * counts[side]++ + side : kNoWord);
  }
  return numbers.finish();
}

}  // namespace

Division divide_part(Workspace& workspace, Part part, const Sides& sides) {
  const Spool numbers = numbers_on_sides(workspace, sides);
  std::array graphs{GraphWriter(workspace, kGraphForm), GraphWriter(workspace, kGraphForm)};
  // The nodes of each side, and then of the separator.
  std::array node_lists{Writer(workspace), Writer(workspace), Writer(workspace)};
  Reader side_of(workspace, sides);
  Reader degrees(workspace, part.graph.degrees);
  Reader weights(workspace, std::move(part.graph.vertex_weights));
  Reader nodes(workspace, std::move(part.nodes));
  FarValues far_numbers(workspace, part.graph, numbers);
  while (!side_of.done()) {
    const Word side = side_of.pop();
    const Word weight = weights.pop();
    const Word node = nodes.pop();
    for (Word left = degrees.pop(); left != 0; --left) {
      const Word number = far_numbers.pop().value;
      if (number != kNoWord && number % 2 == side) graphs[side].add_arc({number / 2});
    }
    if (side < kBetween) graphs[side].finish_vertex(weight);
    if (side != kLeftOut) node_lists[side].push(node);
  }
  return {
      {Part{graphs[0].finish(), node_lists[0].finish()}, Part{graphs[1].finish(), node_lists[1].finish()}},
      node_lists[kBetween].finish()};
}

Division divide_off_dense_nodes(Workspace& workspace, const Problem& problem) {
  StreamedGraph graph = graph_of_uses(workspace, problem);
  const double dense_degree =
      std::max(kDenseDegreeOverRoot * std::sqrt(problem.node_count), 2.0 * kWidestClique);
  bool is_whole = true;
  Writer sides(workspace);
  {
    Reader degrees(workspace, graph.degrees);
    Reader uses(workspace, std::move(graph.vertex_weights));
    Reader unknowns = problem.dof_counts != nullptr ? Reader(workspace, *problem.dof_counts) : Reader();
    Writer weights(workspace);
    while (!degrees.done()) {
      const bool is_dense = degrees.pop() > dense_degree;
      const Word used = uses.pop();
      const Word side = used == 0 ? kLeftOut : is_dense || used >= kWideUse ? kBetween : 0;
      is_whole = is_whole && side == 0;
      sides.push(side);
      weights.push(std::max(unknowns.pop(), Word{1}));
    }
    graph.vertex_weights = weights.finish();
  }
  const Sides kinds = sides.finish();
  Part whole{std::move(graph), identity(workspace, problem.node_count)};
  if (is_whole) return {{std::move(whole), Part()}, {}};
  return divide_part(workspace, std::move(whole), kinds);
}

}  // namespace rf::dissection
