#include <gmock/gmock.h>

#include <set>

#include "order/graph/accessibility.h"
#include "order/graph/graph_builder.h"
#include "order/graph/start_finders.h"
#include "order/published/kaveh/contours.h"
#include "order/published/kaveh/methods.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

using ::testing::ElementsAre;

constexpr std::size_t kArena = 4 << 20;

struct Held {
  explicit Held(const PlainMesh& mesh, StartFinder finder = StartFinder::own)
      : spooled(rig, mesh),
        graph(rig.workspace, node_graph(rig.workspace, spooled.elements, mesh.node_count)),
        options{.start_finder = finder},
        task(rig.workspace, graph, options) {}

  Word width_from(Word root) {
    task.levels.build(root);
    return task.levels.width();
  }

  Rig rig{kArena};
  SpooledMesh spooled;
  Graph graph;
  OrderOptions options;
  GraphTask task;
};

// Figure 7.6, whose nodes count from 1.
PlainMesh second_example() {
  PlainMesh mesh{{}, 28};
  for (const auto& quad : quadrilaterals(6, 3).elements) {
    mesh.elements.push_back({quad[0], quad[1], quad[2]});
    mesh.elements.push_back({quad[0], quad[2], quad[3]});
  }
  return mesh;
}

TEST(Kaveh, SecondExampleHasThePrintedEigenvector) {
  const double printed[] = {0.3344, 0.5298, 0.6161, 0.5951, 0.4791, 0.3011, 0.1180,
                            0.3972, 0.7432, 0.9540, 1.0000, 0.8786, 0.6183, 0.2875};
  Held held(second_example());
  ASSERT_TRUE(held.task.next_component());
  Buffer<double> weights(held.rig.workspace, 28, "a test");
  ASSERT_TRUE(find_accessibility(held.rig.workspace, held.graph, held.task.component(), weights));
  for (Word node = 0; node < 28; ++node)
    EXPECT_NEAR(weights[node], printed[std::min(node, 27 - node)], 1.5e-4);
}

// The printed transversal, 7 14 21 28 27 ... 22, is this one turned half round, and weighs the same.
TEST(Kaveh, SecondExampleHasATransversalAlongTheBoundary) {
  Held held(second_example(), StartFinder::g);
  Contours contours(held.task);
  ASSERT_TRUE(held.task.next_component() && contours.decompose());
  std::vector<Word> path;
  for (Word at = 0; at < held.task.levels.depth(); ++at) path.push_back(contours.representative(at)[0] + 1);
  if (path[0] == 22) std::ranges::reverse(path);
  EXPECT_THAT(path, ::testing::AnyOf(ElementsAre(7, 6, 5, 4, 3, 2, 1, 8, 15, 22),
                                     ElementsAre(7, 14, 21, 28, 27, 26, 25, 24, 23, 22)));
}

TEST(Kaveh, FindersStayInTheComponentAndAAndDFindTheNarrowest) {
  using enum StartFinder;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    for (const StartFinder finder : {a, b, c, d, e, f, g}) {
      Held held(ragged_mesh(seed, 8), finder);
      while (held.task.next_component()) {
        const Word start = held.task.starting_vertex();
        EXPECT_EQ(std::ranges::count(held.task.component(), start), 1);
        if (finder != a && finder != d) continue;
        for (const Word root : held.task.component())
          EXPECT_LE(held.width_from(start), held.width_from(root));
      }
      EXPECT_EQ(held.rig.message(), "");
    }
  }
}

TEST(Kaveh, TryingEveryNodeOfALargeGraphIsRefused) {
  Held held(quadrilaterals(160, 160), StartFinder::a);
  ASSERT_TRUE(held.task.next_component());
  held.task.starting_vertex();
  EXPECT_THAT(held.rig.message(), ::testing::HasSubstr("use finder f or g"));
}

TEST(Kaveh, ElementsAscendByMeanDistanceFromTheStart) {
  const PlainMesh mesh = shuffled(bricks(4), 3);
  Held held(mesh);
  ASSERT_TRUE(held.task.next_component());
  held.task.levels.build(held.task.starting_vertex());
  std::set<Rows> orders;
  for (const auto order : {order_kaveh_element_a, order_kaveh_element_b}) {
    Ordering ordering;
    ASSERT_TRUE(order(held.rig.workspace, held.spooled.problem, {}, ordering).ok());
    const Rows elements = held.rig.records(ordering.elements);
    std::vector<Word> means;
    for (const auto& element : elements) {
      Word sum = 0;
      for (const Word node : mesh.elements[element[0]]) sum += held.task.levels.level_of(node);
      means.push_back(sum / 8);
    }
    EXPECT_EQ(means.size(), mesh.elements.size());
    EXPECT_TRUE(std::ranges::is_sorted(means));
    orders.insert(elements);
  }
  EXPECT_EQ(orders.size(), 2U);
}

TEST(Kaveh, MinimumDegreeAgreesWithExplicitEliminationGraphs) {
  for (const PlainMesh& mesh : {shuffled(bricks(5), 1), shuffled(quadrilaterals(20, 15), 2)}) {
    Held held(mesh);
    Ordering ordering;
    ASSERT_TRUE(order_by<kMinDegree>(held.rig.workspace, held.spooled.problem, {}, ordering).ok());
    // Each node counts among its own neighbours.
    std::map<Word, std::set<Word>> graph;
    for (const auto& nodes : mesh.elements) {
      for (const Word node : nodes) graph[node].insert(nodes.begin(), nodes.end());
    }
    for (const Word node : held.rig.words(ordering.node_key)) {
      const std::set<Word> around = graph.at(node);
      for (const auto& other : graph) ASSERT_LE(around.size(), other.second.size());
      for (const Word neighbour : around) {
        graph[neighbour].insert(around.begin(), around.end());
        graph[neighbour].erase(node);
      }
      graph.erase(node);
    }
    EXPECT_TRUE(graph.empty());
  }
}

}  // namespace
}  // namespace rf::test
