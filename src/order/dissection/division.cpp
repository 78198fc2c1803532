#include "order/dissection/division.h"

#include <cmath>
#include <utility>

#include "mesh/element.h"
#include "order/dissection/separator.h"
#include "order/graph/graph_builder.h"

namespace rf::dissection {
namespace {

// In Sides, for a vertex that belongs nowhere.
constexpr Word kLeftOut = 3;

// The graph of the nodes, and then of the links. A node weighs 0 if no element uses it.
StreamedGraph graph_of_uses(Workspace& workspace, const Problem& problem) {
  Reader elements(workspace, problem.elements);
  GraphBuilder builder(workspace, kGraphForm);
  Word vertex_count = problem.node_count;
  for (Record element; elements.next(element);) {
    const Words nodes = element_nodes(element);
    if (nodes.size() <= kWidestClique) {
      builder.add_clique(nodes);
      continue;
    }
    const Word link = vertex_count++;
    for (const Word node : nodes) {
      builder.add_arcs(node, {&link, 1}, 1);
      builder.add_arcs(link, {&node, 1}, 1);
    }
  }
  return builder.finish(vertex_count);
}

// Gives each link in the separator a side.
Sides with_sides_for_links(Workspace& workspace, const Part& part, const Sides& sides) {
  Writer settled(workspace);
  Reader degrees(workspace, part.graph.degrees);
  Reader nodes(workspace, part.nodes);
  Reader own_sides(workspace, sides);
  FarValues far_sides(workspace, part.graph, sides);
  while (!degrees.done()) {
    std::array<Word, 3> counts{};
    for (Word left = degrees.pop(); left != 0; --left) ++counts[far_sides.pop().value];
    const Word side = own_sides.pop();
    settled.push(nodes.pop() == kLink && side == kBetween ? Word{counts[1] > counts[0]} : side);
  }
  return settled.finish();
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

SeparatorTree single_row(Workspace& workspace, Word node_count) {
  Writer rows(workspace);
  rows.put(Word{0}, node_count);
  return rows.finish();
}

Sides settle_links(Workspace& workspace, const Part& part, Sides sides) {
  bool is_settled = true;
  for (Reader nodes(workspace, part.nodes), side_of(workspace, sides); !side_of.done();) {
    const Word side = side_of.pop();
    if (nodes.pop() == kLink && side == kBetween) is_settled = false;
  }
  if (is_settled) return sides;
  sides = with_sides_for_links(workspace, part, sides);

  Writer settled(workspace);
  Reader degrees(workspace, part.graph.degrees);
  Reader nodes(workspace, part.nodes);
  Reader own_sides(workspace, sides);
  FarValues far_sides(workspace, part.graph, sides);
  while (!degrees.done()) {
    const Word side = own_sides.pop();
    bool touches_other_side = false;
    for (Word left = degrees.pop(); left != 0; --left)
      touches_other_side |= far_sides.pop().value == (side ^ 1);
    settled.push(nodes.pop() != kLink && touches_other_side ? kBetween : side);
  }
  return settled.finish();
}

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
    const Word degree = degrees.pop();
    Word degree_left = 0;
    for (Word left = degree; left != 0; --left) {
      const Word number = far_numbers.pop().value;
      if (number == kNoWord || number % 2 != side) continue;
      graphs[side].add_arc({number / 2});
      ++degree_left;
    }
    if (side < kBetween)
      graphs[side].finish_vertex(node == kLink ? weight_of_link(weight, degree, degree_left) : weight);
    if (side != kLeftOut) node_lists[side].push(node);
  }
  return {
      {Part{graphs[0].finish(), node_lists[0].finish()}, Part{graphs[1].finish(), node_lists[1].finish()}},
      node_lists[kBetween].finish()};
}

Division divide_off_dense_nodes(Workspace& workspace, const Problem& problem) {
  StreamedGraph graph = graph_of_uses(workspace, problem);
  const double dense_degree =
      std::max(kDenseDegreeOverRoot * std::sqrt(problem.node_count), kLeastDenseDegree);
  bool is_whole = true;
  Writer sides(workspace);
  Writer nodes(workspace);
  {
    Reader degrees(workspace, graph.degrees);
    Reader uses(workspace, std::move(graph.vertex_weights));
    Reader unknowns = problem.dof_counts != nullptr ? Reader(workspace, *problem.dof_counts) : Reader();
    Writer weights(workspace);
    std::uint64_t total_weight = 0;
    for (Word node = 0; node < problem.node_count && workspace.ok(); ++node) {
      const bool is_dense = degrees.pop() > dense_degree;
      const Word side = uses.pop() == 0 ? kLeftOut : is_dense ? kBetween : 0;
      is_whole = is_whole && side == 0;
      sides.push(side);
      nodes.push(node);
      const Word weight = std::max(unknowns.pop(), Word{1});
      weights.push(weight);
      total_weight += weight;
    }
    while (!degrees.done()) {
      sides.push(0);
      nodes.push(kLink);
      weights.push(low_word(degrees.pop() * total_weight / problem.node_count / 2 + 1));
    }
    graph.vertex_weights = weights.finish();
  }
  const Sides kinds = sides.finish();
  Part whole{std::move(graph), nodes.finish()};
  if (is_whole) return {{std::move(whole), Part()}, {}};
  return divide_part(workspace, std::move(whole), kinds);
}

}  // namespace rf::dissection
