#include <gtest/gtest.h>

#include <set>

#include "mesh/figures.h"
#include "support/cluster_route.h"
#include "support/irregular_meshes.h"

namespace rf::test {
namespace {

constexpr std::size_t kArena = std::size_t{2} << 20;

// Each pair of nodes that share an element, in both directions, as a general matrix has them.
PlainMesh entries_of(const PlainMesh& mesh) {
  std::set<std::vector<Word>> pairs;
  for (const auto& nodes : mesh.elements) {
    for (const Word row : nodes) {
      for (const Word column : nodes) {
        if (row != column) pairs.insert({row, column});
      }
    }
  }
  PlainMesh entries = mesh;
  entries.elements.assign(pairs.begin(), pairs.end());
  return entries;
}

PlainMesh side_by_side(PlainMesh mesh, const PlainMesh& other) {
  for (std::vector<Word> nodes : other.elements) {
    for (Word& node : nodes) node += mesh.node_count;
    mesh.elements.push_back(nodes);
  }
  mesh.node_count += other.node_count;
  return mesh;
}

std::vector<Word> clusters_of(const PlainMesh& mesh, std::size_t arena = kArena) {
  Rig rig(arena);
  const SpooledMesh spooled(rig, mesh);
  const std::optional<NodeClusters> clusters = find_node_clusters(rig.workspace, spooled.problem);
  EXPECT_EQ(rig.message(), "");
  return clusters ? rig.words(clusters->cluster_of_node) : std::vector<Word>();
}

TEST(NodeClusters, LeadToEveryElementOnceAndToEachComponentInOnePiece) {
  for (Word seed = 1; seed <= 3; ++seed) {
    PlainMesh mesh = side_by_side(irregular_triangles(40, seed), irregular_tetrahedra(12, 6, seed));
    const std::size_t in_first = irregular_triangles(40, seed).elements.size();
    mesh.node_count += 50;
    Rig rig(kArena);
    const SpooledMesh spooled(rig, mesh);
    const ElementFile ordered = order_through_clusters(rig.workspace, spooled.problem);
    std::set<Word> met;
    for (const auto& element : rig.records(ordered)) {
      ASSERT_TRUE(met.insert(element[0]).second);
      ASSERT_TRUE(std::ranges::equal(element_nodes(element), mesh.elements.at(element[0])));
    }
    EXPECT_EQ(met.size(), mesh.elements.size()) << rig.message();

    const NodeClusters clusters = find_node_clusters(rig.workspace, spooled.problem).value();
    CoarseOrderings orderings;
    order_coarse_graph(rig.workspace, clusters.graph, {Exponent::two, 2}, orderings);
    const Rows route = rig.records(
        elements_along(rig.workspace, spooled.problem, clusters.cluster_of_node, orderings[0]).elements);
    std::size_t changes = 0;
    for (std::size_t at = 1; at < route.size(); ++at)
      changes += (route[at][0] < in_first) != (route[at - 1][0] < in_first) ? 1U : 0U;
    EXPECT_EQ(changes, 1U);
  }
}

TEST(NodeClusters, SeldomSpreadThroughASpring) {
  constexpr Word kSprings = 200;
  const PlainMesh plate = irregular_triangles(60, 1);
  PlainMesh mesh = side_by_side(plate, plate);
  Random random(1);
  for (Word spring = 0; spring < kSprings; ++spring)
    mesh.elements.push_back(
        {random.below(plate.node_count), plate.node_count + random.below(plate.node_count)});
  for (const PlainMesh& form : {mesh, entries_of(mesh)}) {
    const std::vector<Word> clusters = clusters_of(form);
    ASSERT_EQ(clusters.size(), mesh.node_count);
    std::map<Word, std::array<Word, 2>> nodes_in_plates;
    for (Word node = 0; node < mesh.node_count; ++node)
      ++nodes_in_plates[clusters[node]][node / plate.node_count];
    const auto is_in_both = [](const auto& entry) { return std::ranges::min(entry.second) > 2; };
    EXPECT_LE(std::ranges::count_if(nodes_in_plates, is_in_both), kSprings / 20);
  }
}

TEST(NodeClusters, LeaveToTheAggregatesWhatTheyWouldServeBadly) {
  const PlainMesh plate = irregular_triangles(100, 1);
  EXPECT_FALSE(clusters_of(plate).empty());
  EXPECT_TRUE(clusters_of(plate, 48 << 10).empty());
  EXPECT_TRUE(clusters_of(shuffled(triangles(80, 80), 1)).empty());

  PlainMesh with_hub = plate;
  for (Word node = 1; node + 1 < plate.node_count; node += 4)
    with_hub.elements.push_back({0, node, node + 1});
  EXPECT_TRUE(clusters_of(with_hub).empty());

  PlainMesh with_crumbs = plate;
  for (Word crumb = 0; crumb < 5000; ++crumb, with_crumbs.node_count += 2)
    with_crumbs.elements.push_back({with_crumbs.node_count, with_crumbs.node_count + 1});
  EXPECT_TRUE(clusters_of(with_crumbs).empty());
}

}  // namespace
}  // namespace rf::test
