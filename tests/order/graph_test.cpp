#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "order/graph/graph_builder.h"
#include "order/graph/resident_graph.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

constexpr GraphForm kWeighted{.has_vertex_weights = true, .has_edge_weights = true, .is_sorted = true};
// The smallest sends the sort and the table of far values through scratch, and makes a hub overflow the
// builder.
constexpr std::array<std::size_t, 2> kArenas{std::size_t{24} << 10, std::size_t{4} << 20};

// A graph as plain data: the weight of each vertex, and that of each arc by its two ends.
struct PlainGraph {
  std::vector<Word> vertex_weights;
  std::map<std::pair<Word, Word>, Word> arcs;

  bool operator==(const PlainGraph&) const = default;
  [[nodiscard]] Word size() const { return low_word(vertex_weights.size()); }
  [[nodiscard]] std::uint64_t total_vertex_weight() const {
    return std::accumulate(vertex_weights.begin(), vertex_weights.end(), std::uint64_t{0});
  }
};

// Gives the builder random edges, some of them twice, and returns what it should make of them. Vertex 0 is a
// hub, and the last has no edges.
PlainGraph add_random_edges(GraphBuilder& builder, Word size, Random& random) {
  PlainGraph graph{std::vector<Word>(size), {}};
  for (Word vertex = 0; vertex < size; ++vertex) {
    graph.vertex_weights[vertex] = 1 + random.below(9);
    builder.add_arcs(vertex, {}, graph.vertex_weights[vertex]);
  }
  for (Word edge = 0; edge < 4 * size; ++edge) {
    const Word one = edge % 4 == 0 ? 0 : random.below(size - 1);
    const Word other = random.below(size - 1);
    if (one == other) continue;
    const Word weight = 1 + random.below(3);
    for (const auto& [from, to] : {std::pair(one, other), std::pair(other, one)}) {
      builder.add_arc(from, {to, weight});
      graph.arcs[{from, to}] += weight;
    }
  }
  return graph;
}

struct RandomGraph {
  RandomGraph(Workspace& workspace, Word size, Random& random) {
    GraphBuilder builder(workspace, kWeighted);
    plain = add_random_edges(builder, size, random);
    streamed = builder.finish(size);
  }

  PlainGraph plain;
  StreamedGraph streamed;
};

// Also checks that the graph is sorted.
PlainGraph read_graph(Rig& rig, const StreamedGraph& streamed) {
  PlainGraph graph{rig.words(streamed.vertex_weights), {}};
  ArcReader arcs(rig.workspace, streamed);
  Word vertex = 0;
  for (const Word degree : rig.words(streamed.degrees)) {
    for (Word left = degree; left != 0; --left) {
      const Arc arc = arcs.pop();
      EXPECT_TRUE(graph.arcs.empty() || graph.arcs.rbegin()->first < std::pair(vertex, arc.to));
      graph.arcs[{vertex, arc.to}] = arc.weight;
    }
    ++vertex;
  }
  EXPECT_TRUE(arcs.done());
  EXPECT_EQ(rig.message(), "");
  return graph;
}

Word weight_of(WeightedArc arc) { return static_cast<Word>(arc.weight); }
Word weight_of(PackedArc arc) { return arc.weight(); }

template <class Link>
PlainGraph read_graph(const ResidentGraph<Link>& resident) {
  PlainGraph graph{{resident.vertex_weights.begin(), resident.vertex_weights.end()}, {}};
  for (Word vertex = 0; vertex < resident.size(); ++vertex) {
    for (const Link arc : resident.neighbours(vertex)) graph.arcs[{vertex, arc}] = weight_of(arc);
  }
  EXPECT_EQ(graph.arcs.size(), resident.arc_count());
  return graph;
}

std::vector<Word> random_parents(Word size, Word parent_count, Random& random) {
  std::vector<Word> parents = shuffled_range(size, random);
  for (Word& parent : parents) parent %= parent_count;
  return parents;
}

PlainGraph contract_plainly(const PlainGraph& fine, const std::vector<Word>& parents, Word parent_count) {
  PlainGraph coarse{std::vector<Word>(parent_count), {}};
  for (Word vertex = 0; vertex < fine.size(); ++vertex)
    coarse.vertex_weights[parents[vertex]] += fine.vertex_weights[vertex];
  for (const auto& [ends, weight] : fine.arcs) {
    const std::pair coarse_ends(parents[ends.first], parents[ends.second]);
    if (coarse_ends.first != coarse_ends.second) coarse.arcs[coarse_ends] += weight;
  }
  return coarse;
}

Spool spool_of_words(Workspace& workspace, const std::vector<Word>& words) {
  Writer writer(workspace);
  for (const Word word : words) writer.push(word);
  return writer.finish();
}

TEST(GraphBuilder, SortsTheArcsAndAddsUpParallelOnesEvenAtAHub) {
  for (const std::size_t arena : kArenas) {
    Rig rig(arena);
    Random random(1);
    const RandomGraph graph(rig.workspace, 6000, random);
    EXPECT_TRUE(read_graph(rig, graph.streamed) == graph.plain) << arena;
  }
}

TEST(GraphBuilder, JoinsTheNodesOfEachElementAndKeepsNoWeights) {
  PlainMesh mesh = ragged_mesh(1, 60);
  mesh.elements.emplace_back(100);
  std::iota(mesh.elements.back().begin(), mesh.elements.back().end(), 0);
  mesh.elements.push_back({7, 90, 7});
  PlainGraph expected;
  for (const std::vector<Word>& nodes : mesh.elements) {
    for (const Word from : nodes) {
      for (const Word to : nodes) {
        if (from != to) expected.arcs[{from, to}] = 1;
      }
    }
  }
  Rig rig;
  const StreamedGraph graph = node_graph(rig.workspace, SpooledMesh(rig, mesh).elements, mesh.node_count);
  EXPECT_TRUE(read_graph(rig, graph) == expected);
  EXPECT_EQ(Graph::words_for(graph), mesh.node_count + 1 + expected.arcs.size());
}

TEST(GraphContraction, InScratchKeepsTheWeightsOfVerticesAndOfEdgesBetweenParents) {
  constexpr Word kParents = 2500;
  for (const std::size_t arena : kArenas) {
    Rig rig(arena);
    Random random(2);
    const RandomGraph fine(rig.workspace, 6000, random);
    const std::vector<Word> parents = random_parents(fine.plain.size(), kParents, random);
    const PlainGraph coarse = read_graph(
        rig,
        contract(rig.workspace, fine.streamed, spool_of_words(rig.workspace, parents), kParents, kWeighted));
    EXPECT_EQ(coarse.total_vertex_weight(), fine.plain.total_vertex_weight());
    EXPECT_TRUE(coarse == contract_plainly(fine.plain, parents, kParents)) << arena;
  }
}

TEST(GraphContraction, CountsAbsentWeightsAsOneAndCanLeaveOutAVertexWithoutEdges) {
  Rig rig;
  const PlainMesh path{{{0, 1}, {1, 2}, {2, 3}}, 5};
  const StreamedGraph fine = node_graph(rig.workspace, SpooledMesh(rig, path).elements, path.node_count);
  const Parents parents = spool_of_words(rig.workspace, {0, 1, 0, 0, kNoWord});
  const PlainGraph expected{{3, 1}, {{{0, 1}, 2}, {{1, 0}, 2}}};
  EXPECT_TRUE(read_graph(rig, contract(rig.workspace, fine, parents, 2, kWeighted)) == expected);
}

template <class Link>
class ResidentGraphs : public testing::Test {};
using Links = testing::Types<WeightedArc, PackedArc>;
TYPED_TEST_SUITE(ResidentGraphs, Links, );

TYPED_TEST(ResidentGraphs, ContractAsTheGraphInScratchDoes) {
  constexpr Word kParents = 150;
  Rig rig;
  Random random(3);
  const RandomGraph source(rig.workspace, 400, random);
  const ResidentGraph<TypeParam> fine(rig.workspace, source.streamed);
  EXPECT_TRUE(read_graph(fine) == source.plain);

  const std::vector<Word> parents = random_parents(fine.size(), kParents, random);
  const PlainGraph in_scratch = read_graph(
      rig,
      contract(rig.workspace, source.streamed, spool_of_words(rig.workspace, parents), kParents, kWeighted));
  std::vector<Word> lists(Families::words_for(fine.size(), kParents));
  for (const auto order : {Families::Order::ascending, Families::Order::descending}) {
    const Families families(parents, kParents, order, WordPool(lists));
    ASSERT_EQ(fine.contracted_arc_count(families), in_scratch.arcs.size());
    ResidentGraph<TypeParam> coarse(rig.workspace, kParents, in_scratch.arcs.size());
    ASSERT_TRUE(coarse.contract(fine, families));
    EXPECT_TRUE(read_graph(coarse) == in_scratch);
    EXPECT_FALSE(ResidentGraph<TypeParam>(rig.workspace, kParents, in_scratch.arcs.size() - 2)
                     .contract(fine, families));
  }
}

TYPED_TEST(ResidentGraphs, InduceTheEdgesAmongTheirMembers) {
  Rig rig;
  Random random(4);
  const RandomGraph source(rig.workspace, 200, random);
  const ResidentGraph<TypeParam> whole(rig.workspace, source.streamed);
  std::vector<Word> members = shuffled_range(whole.size(), random);
  members.resize(120);
  std::vector<Word> places(whole.size(), kNoWord);
  PlainGraph expected;
  for (const Word member : members) {
    places[member] = expected.size();
    expected.vertex_weights.push_back(source.plain.vertex_weights[member]);
  }
  for (const auto& [ends, weight] : source.plain.arcs) {
    const std::pair new_ends(places[ends.first], places[ends.second]);
    if (new_ends.first != kNoWord && new_ends.second != kNoWord) expected.arcs[new_ends] = weight;
  }
  ResidentGraph<TypeParam> part(rig.workspace, expected.size(), expected.arcs.size());
  part.induce(whole, members, places);
  EXPECT_TRUE(read_graph(part) == expected);
}

}  // namespace
}  // namespace rf::test
