#include <gmock/gmock.h>

#include <cmath>

#include "jobs/renumber/renumber.h"
#include "mesh/element.h"
#include "order/auda/auda.h"
#include "order/auda/king.h"
#include "order/auda/mid_level_dissection.h"
#include "order/registry.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

bool connected(const std::vector<Word>& one, const std::vector<Word>& other) {
  return std::ranges::find_first_of(element_nodes(one), element_nodes(other)) != element_nodes(one).end();
}

std::vector<Rows> levels_by(decltype(Method::order) order, const PlainMesh& mesh) {
  Rig rig;
  const SpooledMesh spooled(rig, mesh);
  Ordering ordering;
  EXPECT_TRUE(order(rig.workspace, spooled.problem, {}, ordering).ok()) << rig.message();
  const Rows elements = rig.records(ordering.elements);
  if (ordering.level_sizes.empty()) return {elements};
  std::vector<Rows> levels;
  auto next = elements.begin();
  for (const Word size : rig.words(ordering.level_sizes)) {
    levels.emplace_back(next, next + (size & ~kMark));
    next += size & ~kMark;
  }
  return levels;
}

TEST(AudaKing, EachElementReachesTheFewestOfTheNextLevel) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const std::vector<Rows> plain = levels_by(order_auda, ragged_mesh(seed, 12));
    const std::vector<Rows> king = levels_by(order_auda_king, ragged_mesh(seed, 12));
    ASSERT_EQ(king.size(), plain.size());
    for (std::size_t level = 0; level < king.size(); ++level) {
      EXPECT_TRUE(std::ranges::is_permutation(king[level], plain[level]));
      Rows unreached = level + 1 < king.size() ? king[level + 1] : Rows();
      for (auto taken = king[level].begin(); taken != king[level].end(); ++taken) {
        const auto reach = [&](const auto& element) {
          return std::ranges::count_if(unreached, [&](const auto& next) { return connected(element, next); });
        };
        for (auto later = taken; later != king[level].end(); ++later) EXPECT_LE(reach(*taken), reach(*later));
        std::erase_if(unreached, [&](const auto& next) { return connected(*taken, next); });
      }
    }
  }
}

// Halving a chain of 2^k - 1 links puts link i, counted from 1, at the height of its lowest set bit.
TEST(AudaDissection, AChainIsHalvedAgainAndAgain) {
  PlainMesh chain{{}, 256};
  for (Word at = 0; at < 255; ++at) chain.elements.push_back({at, at + 1});
  const Rows order = levels_by(order_auda_dissection, chain)[0];
  ASSERT_EQ(order.size(), 255U);
  for (Word place = 0; place < 255; ++place) {
    const Word link = order[place][0] + 1;
    const Word half = (link & (0 - link)) - 1;
    ASSERT_GE(place, 2 * half);
    for (Word before = place - 2 * half; before < place; ++before)
      EXPECT_LE(order[before][0] + 1 + half - link, 2 * half) << "link " << link;
  }
}

TEST(AudaDissection, ASeparatorHoldsOnlyWhatTouchesTheNextLevel) {
  // The levels are {4}, {3}, {2, 5}, {1}, {0}, from either end; 5 hangs on one side of 2.
  const PlainMesh mesh{{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 6}}, 7};
  const Rows order = levels_by(order_auda_dissection, mesh)[0];
  EXPECT_EQ(order[5][0], 2U);
  EXPECT_NE(order[4][0], 5U);
}

RenumberRequest by_auda() {
  RenumberRequest request;
  request.input.path = "in";
  request.method = find_method("auda");
  return request;
}

TEST(LevelFile, ListsRangesAndDestinationsInEitherDirection) {
  for (const auto& [reverse, levels] : {std::pair{false, "1 1 1 3\n1 2 3 4\n1 4 4 4\n2 5 5 5\n"},
                                        std::pair{true, "1 1 1 1\n2 2 2 3\n2 3 4 5\n2 5 5 5\n"}}) {
    Rig rig;
    rig.files.content["in"] = "5\n1 2\n2 3\n2 4\n4 5\n6 7\n";
    RenumberRequest request = by_auda();
    request.start = ElementId{1};
    request.reverse = reverse;
    request.levels_path = "levels";
    RenumberReport report;
    ASSERT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
    EXPECT_EQ(rig.files.content["levels"],
              std::string("refront-levels 1\n# component first last destination\n") + levels);
  }
}

PlainMesh alternating_triangles(Word columns, Word rows) {
  const PlainMesh grid = quadrilaterals(columns, rows);
  PlainMesh mesh{{}, grid.node_count};
  for (Word square = 0; square < columns * rows; ++square) {
    const Word turn = (square / columns + square % columns) % 2;
    const auto corner = [&](Word at) { return grid.elements[square][(at + turn) % 4]; };
    mesh.elements.push_back({corner(0), corner(1), corner(2)});
    mesh.elements.push_back({corner(0), corner(2), corner(3)});
  }
  return mesh;
}

// Means of the table's four starts. The thesis's profile and wavefronts leave the diagonal out.
TEST(Auda, ReproducesTable52) {
  struct Row {
    Word columns, rows, depth;
    double profile, rms;
  };
  for (const Row& row : {Row{8, 8, 8, 989.5, 12.88}, Row{16, 8, 16, 1683, 11.39},
                         Row{16, 16, 16, 6280.5, 22.57}, Row{32, 16, 32, 10982, 20.08}}) {
    Rig rig;
    rig.files.content["in"] = metis_text(alternating_triangles(row.columns, row.rows));
    RenumberRequest request = by_auda();
    request.nodes = NodeNumbering::first_use;
    RenumberReport report;
    ASSERT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
    EXPECT_EQ(report.level_counts.value_or(LevelCounts{}).depth, row.depth);
    const MatrixFigures& ours = report.after.matrix;
    const std::uint64_t profile = ours.profile - report.after.nodes;
    const double rms = std::sqrt(ours.wavefront_rms * ours.wavefront_rms - 2 * ours.wavefront_mean + 1);
    EXPECT_LE(static_cast<double>(profile), 1.1 * row.profile);
    EXPECT_LE(rms, 1.1 * row.rms);
    RecordProperty("elements_" + std::to_string(report.after.elements),
                   std::to_string(profile) + " " + std::to_string(rms));
  }
}

}  // namespace
}  // namespace rf::test
