#include "order/dissection/streamed_graph.h"

#include <bit>
#include <cmath>
#include <utility>

#include "mesh/element.h"
#include "order/dissection/separator.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

constexpr std::string_view kPurpose = "the graph of the nodes";
// In Sides, for a vertex that belongs nowhere.
constexpr Word kLeftOut = 3;
// While the graph of the nodes is built, a node weighs 1 for each use. This is for a use in a wide element.
constexpr Word kWideUse = kMark;

}  // namespace

ResidentGraph StreamedGraph::load(Workspace& workspace, WordPool& pool) const {
  ResidentGraph graph(pool, size());
  Reader degree(workspace, degrees);
  Reader weight(workspace, weights);
  Reader ends(workspace, arcs);
  for (Word vertex = 0, count = 0; vertex < graph.size(); ++vertex) {
    for (Word left = degree.pop(); left != 0; --left)
      graph.arcs[count++] = ends.pop() | ResidentGraph::kUnitWeight;
    graph.weights[vertex] = weight.pop();
    graph.starts[vertex + 1] = count;
  }
  graph.close(pool);
  return graph;
}

FarValues::FarValues(Workspace& workspace, const StreamedGraph& graph, const Spool& of_vertex)
    : arcs_(workspace, graph.arcs), table_(workspace, graph.size(), workspace.spare(), &of_vertex) {
  if (table_.resident()) return;
  for (Reader ends(workspace, graph.arcs); !ends.done();) table_.request(ends.pop());
  table_.resolve();
}

GraphBuilder::GraphBuilder(Workspace& workspace)
    : workspace_(workspace),
      degrees_(workspace),
      weights_(workspace),
      arcs_(workspace),
      met_(workspace, std::bit_floor(std::min<std::size_t>(4 * workspace.frame_words(), 4096)), kNoWord,
           kPurpose),
      taken_(workspace, met_.size() / 2, kPurpose),
      sorter_(workspace, workspace.spare()) {}

void GraphBuilder::add(Word vertex, Word weight, Words ends) {
  constexpr std::size_t kMostInRecord = 32;
  for (; ends.size() > kMostInRecord; ends = ends.subspan(kMostInRecord))
    sorter_.put(vertex, Word{0}, ends.first(kMostInRecord));
  sorter_.put(vertex, weight, ends);
}

StreamedGraph GraphBuilder::finish(Word vertex_count) {
  sorter_.sort();
  const Word mask = low_word(met_.size() - 1);
  std::size_t held = 0;
  const auto forget = [&] {
    while (held != 0) met_[taken_[--held]] = kNoWord;
  };
  Record record;
  bool more = sorter_.next(record);
  for (Word vertex = 0; vertex < vertex_count && workspace_.ok(); ++vertex) {
    std::uint64_t weight = 0;
    Word degree = 0;
    for (; more && record[0] == vertex; more = sorter_.next(record)) {
      weight += record[1];
      for (const Word end : record.subspan(2)) {
        Word slot = fibonacci_hash(end) >> 20 & mask;
        while (met_[slot] != end && met_[slot] != kNoWord) slot = (slot + 1) & mask;
        if (met_[slot] == end || end == vertex) continue;
        met_[taken_[held++] = slot] = end;
        arcs_.push(end);
        ++degree;
        if (held == taken_.size()) forget();
      }
    }
    forget();
    degrees_.push(degree);
    weights_.push(low_word(std::min<std::uint64_t>(weight, kNoWord)));
  }
  return {degrees_.finish(), weights_.finish(), arcs_.finish()};
}

Division divided(Workspace& workspace, Part part, const Sides& sides) {
  // A vertex's number on its side, above that side.
  Writer numbering(workspace);
  std::array<Word, 2> counts{};
  for (Reader reader(workspace, sides); !reader.done();) {
    const Word side = reader.pop();
    numbering.push(side < kBetween ? counts[side]++ << 1 | side : kNoWord);
  }
  const Spool numbers = numbering.finish();

  struct SideWriters {
    Writer degrees;
    Writer weights;
    Writer arcs;
    Writer nodes;
  };
  const auto open = [&] {
    return SideWriters{Writer(workspace), Writer(workspace), Writer(workspace), Writer(workspace)};
  };
  std::array<SideWriters, 2> writers{open(), open()};
  Writer separator(workspace);
  Reader side_of(workspace, sides);
  Reader degrees(workspace, part.graph.degrees);
  Reader weights(workspace, std::move(part.graph.weights));
  Reader nodes(workspace, std::move(part.nodes));
  FarValues far_numbers(workspace, part.graph, numbers);
  while (!side_of.done()) {
    const Word side = side_of.pop();
    const Word weight = weights.pop();
    const Word node = nodes.pop();
    SideWriters& own = writers[side & 1];
    Word kept = 0;
    for (Word left = degrees.pop(); left != 0; --left) {
      const Word number = far_numbers.next();
      if (number == kNoWord || (number & 1) != side) continue;
      own.arcs.push(number >> 1);
      ++kept;
    }
    if (side == kBetween) separator.push(node);
    if (side >= kBetween) continue;
    own.degrees.push(kept);
    own.weights.push(weight);
    own.nodes.push(node);
  }
  const auto close = [](SideWriters& own) {
    return Part{{own.degrees.finish(), own.weights.finish(), own.arcs.finish()}, own.nodes.finish()};
  };
  return {{close(writers[0]), close(writers[1])}, separator.finish()};
}

namespace {

StreamedGraph graph_of_uses(Workspace& workspace, const Problem& problem) {
  Reader elements(workspace, problem.elements);
  std::array<Word, kWidestClique> others{};
  GraphBuilder builder(workspace);
  for (Record element; elements.next(element);) {
    const Words nodes = element_nodes(element);
    if (nodes.size() > kWidestClique) {
      for (const Word node : nodes) builder.add(node, kWideUse, {});
      continue;
    }
    std::ranges::copy(nodes, others.begin());
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      std::swap(others[0], others[at]);
      builder.add(others[0], 1, Words(others).subspan(1, nodes.size() - 1));
    }
  }
  return builder.finish(problem.node_count);
}

}  // namespace

Division nodal_graph(Workspace& workspace, const Problem& problem) {
  StreamedGraph graph = graph_of_uses(workspace, problem);
  const double dense_degree =
      std::max(kDenseDegreeOverRoot * std::sqrt(problem.node_count), 2.0 * kWidestClique);
  bool is_whole = true;
  Writer sides(workspace);
  {
    Reader degrees(workspace, graph.degrees);
    Reader uses(workspace, std::move(graph.weights));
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
    graph.weights = weights.finish();
  }
  const Sides kinds = sides.finish();
  Part whole{std::move(graph), identity(workspace, problem.node_count)};
  if (is_whole) return {{std::move(whole), Part()}, {}};
  return divided(workspace, std::move(whole), kinds);
}

}  // namespace rf::dissection
