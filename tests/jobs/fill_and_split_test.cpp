#include <gtest/gtest.h>

#include <set>

#include "jobs/split/substructures.h"
#include "mesh/fill.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

// Eliminates the unknowns one by one, passing each column on to the first row in it.
std::pair<std::uint64_t, double> plain_fill(const PlainMesh& mesh, const std::vector<Word>& counts) {
  std::vector<Word> starts{0};
  for (const Word count : counts) starts.push_back(starts.back() + count);
  Rows cliques = mesh.elements;
  for (Word node = 0; node < mesh.node_count; ++node) cliques.push_back({node});
  std::vector<std::set<Word>> below(starts.back());
  for (const auto& nodes : cliques) {
    std::set<Word> unknowns;
    for (const Word node : nodes) {
      for (Word unknown = starts[node]; unknown < starts[node + 1]; ++unknown) unknowns.insert(unknown);
    }
    for (const Word column : unknowns) below[column].insert(unknowns.upper_bound(column), unknowns.end());
  }
  std::uint64_t entries = 0;
  double operations = 0;
  for (const auto& rows : below) {
    entries += rows.size() + 1;
    operations += static_cast<double>((rows.size() + 1) * (rows.size() + 1));
    if (!rows.empty()) below[*rows.begin()].insert(std::next(rows.begin()), rows.end());
  }
  return {entries, operations};
}

TEST(Fill, AgreesWithAPlainSymbolicFactorisation) {
  for (Word seed = 1; seed <= 40; ++seed) {
    // The last few have many blocks of columns.
    const PlainMesh mesh = ragged_mesh(seed, seed <= 32 ? 10 : 40);
    Random random(seed);
    std::vector<Word> counts(mesh.node_count, 1 + seed % 3);
    if (seed % 2 == 0) std::ranges::generate(counts, [&] { return 2 * random.below(3); });
    Rig rig(Workspace::kLeastArena);
    const SpooledMesh spooled(rig, mesh);
    const Weights weights = factored_weights(rig.workspace, rig.spool(counts));
    const FactorFigures factor = measure_factor(rig.workspace, spooled.elements, mesh.node_count, weights);
    EXPECT_EQ(std::pair(factor.entries, factor.operations), plain_fill(mesh, counts))
        << seed << rig.message();
  }
}

TEST(Fill, CountsPast32BitsInASmallArena) {
  constexpr std::uint64_t kNodes = 100'000;
  PlainMesh star{{}, kNodes};
  for (Word node = 1; node < kNodes; ++node) star.elements.push_back({0, node});
  Rig rig;
  EXPECT_EQ(measure_factor(rig.workspace, SpooledMesh(rig, star).elements, kNodes, {}).entries,
            kNodes * (kNodes + 1) / 2);
}

// Checks the reported sizes and the node order against the parts that use each node.
std::vector<PartSize> checked_split(Rig& rig, const PlainMesh& mesh, Word count) {
  const SpooledMesh spooled(rig, mesh);
  std::vector<PartSize> parts(count);
  Border border;
  Ordering ordering;
  if (!substructure(rig.workspace, spooled.problem, low_word(mesh.elements.size()), parts, border, ordering)
           .ok())
    return {};
  const Rows records = rig.records(ordering.elements);
  std::vector<std::set<Word>> users(mesh.node_count);
  std::vector<std::set<Word>> expected(border.unused);
  std::set<Word> placed;
  const double mean = static_cast<double>(mesh.elements.size()) / count;
  for (Word part = 0, at = 0; part < count; ++part) {
    EXPECT_NEAR(parts[part].elements, mean, std::max(1.0, 0.15 * mean));
    expected.insert(expected.end(), parts[part].interior, {part});
    for (const Word end = at + parts[part].elements; at < end; ++at) {
      placed.insert(records.at(at)[0]);
      for (const Word node : mesh.elements.at(records[at][0])) users[node].insert(part);
    }
  }
  EXPECT_EQ(placed.size(), mesh.elements.size());
  const std::vector<Word> key = rig.words(ordering.node_key);
  EXPECT_EQ(std::set(key.begin(), key.end()).size(), mesh.node_count);
  EXPECT_EQ(expected.size() + border.interface, mesh.node_count);
  for (std::size_t at = 0; at < key.size(); ++at)
    EXPECT_TRUE(at < expected.size() ? users[key[at]] == expected[at] : users[key[at]].size() > 1) << at;
  return parts;
}

TEST(Substructures, BalanceAndSeparateDisconnectedMeshes) {
  for (Word seed = 1; seed <= 60; ++seed) {
    const PlainMesh mesh = ragged_mesh(seed, 20);
    const Word count = std::min(1 + seed % 13, low_word(mesh.elements.size()));
    Rig rig;
    EXPECT_EQ(checked_split(rig, mesh, count).size(), count) << seed << rig.message();
  }
}

TEST(Substructures, HaveEqualInteriorsAndASmallInterfaceInMemoryOrNot) {
  const PlainMesh mesh = shuffled(quadrilaterals(120, 60), 1);
  for (const std::size_t arena_kib : {160U, 4096U}) {
    Rig rig(arena_kib << 10);
    const std::vector<PartSize> parts = checked_split(rig, mesh, 7);
    double interiors = 0;
    for (const PartSize& part : parts) interiors += part.interior;
    EXPECT_GT(interiors, 0.93 * mesh.node_count) << rig.message();
    for (const PartSize& part : parts) EXPECT_NEAR(part.interior, interiors / 7, 0.15 * interiors / 7);
  }
}

}  // namespace
}  // namespace rf::test
