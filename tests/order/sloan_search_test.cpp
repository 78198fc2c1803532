#include "order/auto/sloan/sloan_search.h"

#include <gtest/gtest.h>

#include <cmath>

#include "order/aggregates/aggregates.h"
#include "order/auda/far_side.h"
#include "order/auto/coarse/axis_references.h"
#include "order/auto/sloan/sloan_pass.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

void expect_same_elements(Rig& rig, const ElementFile& order, const Problem& problem) {
  Rows sorted = rig.records(order);
  std::ranges::sort(sorted);
  EXPECT_EQ(sorted, rig.records(problem.elements));
}

FrontFigures front_found(const PlainMesh& mesh, const OrderOptions& options,
                         std::size_t arena = std::size_t{4} << 20) {
  Rig rig(arena);
  const SpooledMesh spooled(rig, mesh);
  Ordering ordering;
  EXPECT_TRUE(order_by_sloan_passes(rig.workspace, spooled.problem, options, ordering).ok()) << rig.message();
  expect_same_elements(rig, ordering.elements, spooled.problem);
  return measure_front(rig.workspace, ordering.elements, mesh.node_count);
}

// The cells of a square grid for which `inside(column, row)` holds.
template <class Inside>
PlainMesh cut_out(Word side, Inside inside) {
  const PlainMesh grid = quadrilaterals(side, side);
  PlainMesh mesh{{}, grid.node_count};
  for (Word cell = 0; cell < side * side; ++cell) {
    if (inside(cell % side, cell / side)) mesh.elements.push_back(grid.elements[cell]);
  }
  return shuffled(mesh, side);
}

TEST(SloanSearch, KeepsEveryElementAtEveryBudget) {
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    for (const std::size_t arena : {std::size_t{32} << 10, std::size_t{1} << 20}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", arena " << arena);
      front_found(ragged_mesh(seed, 40),
                  {.objective = static_cast<Objective>(seed % 3), .effort = static_cast<Effort>(seed / 3)},
                  arena);
    }
  }
}

TEST(SloanSearch, ScoresWhatAnIndependentMeasureFinds) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Rig rig(std::size_t{48} << 10 << seed % 4);
    const PlainMesh mesh = ragged_mesh(seed, 50);
    const SpooledMesh spooled(rig, mesh);
    Candidate reference =
        scored_candidate(rig.workspace,
                         levels_from_far_side(rig.workspace, spooled.problem,
                                              find_aggregates(rig.workspace, spooled.problem, 16)),
                         spooled.problem);
    const Candidate result =
        sloan_pass(rig.workspace, spooled.problem, reference, {0.1}).value_or(Candidate{});
    expect_same_elements(rig, result.elements, spooled.problem);
    const FrontFigures front = measure_front(rig.workspace, result.elements, mesh.node_count);
    EXPECT_EQ(result.whole.max, front.max);
    EXPECT_EQ(result.whole.sum_of_squares, front.sum_of_squares);
  }
}

TEST(SloanSearch, FindsTheRowsOfAGridWithoutCoordinates) {
  EXPECT_EQ(front_found(shuffled(quadrilaterals(60, 60), 3), {.objective = Objective::front}).max, 63U);
  EXPECT_LE(front_found(shuffled(bricks(12), 3), {.objective = Objective::front}).max,
            (13 * 13 + 15) * 103U / 100);
}

TEST(SloanSearch, AxesFollowATurnedGrid) {
  constexpr Word kSide = 50;
  Rig rig;
  PlainMesh mesh = quadrilaterals(kSide, kSide);
  std::ranges::sort(mesh.elements, {}, [](const auto& nodes) { return mix32(nodes[0]); });
  std::vector<Word> bits;
  for (Word node = 0; node < mesh.node_count; ++node) {
    const Word row = node / (kSide + 1);
    const double x = node % (kSide + 1);
    for (const double coordinate : {0.8 * x - 0.6 * row, 0.36 * x + 0.48 * row, 0.48 * x + 0.64 * row}) {
      bits.push_back(std::bit_cast<Word>(static_cast<float>(coordinate)));
    }
  }
  const Spool points = rig.spool(bits);
  SpooledMesh spooled(rig, mesh);
  spooled.problem.points = &points;
  AxisReferences axes(rig.workspace, spooled.problem);
  EXPECT_FALSE(axes.spans(2));
  for (const Word axis : {0U, 1U}) {
    EXPECT_EQ(measure_front(rig.workspace, axes.reference(axis), mesh.node_count).max, kSide + 3);
  }
}

// Levels run through three legs at once. Taken one at a time, a leg and the bridge make the front.
TEST(SloanSearch, TakesTheLegsOfAnAitchOneAtATime) {
  const PlainMesh aitch = cut_out(
      90, [](Word column, Word row) { return column < 20 || column >= 70 || (row >= 40 && row < 50); });
  EXPECT_LE(front_found(aitch, {.objective = Objective::front}).max, 21U + 11U + 5U);
}

TEST(SloanSearch, EachComponentGetsItsOwnBestCoarseOrdering) {
  const auto upright = [](Word column, Word /*row*/) { return column < 12; };
  const auto square = [](Word column, Word row) { return column > 30 && row > 30; };
  const double apart = front_found(cut_out(70, upright), {}).sum_of_squares +
                       front_found(cut_out(70, square), {}).sum_of_squares;
  const PlainMesh both =
      cut_out(70, [&](Word column, Word row) { return upright(column, row) || square(column, row); });
  EXPECT_LT(front_found(both, {}).sum_of_squares, 1.05 * apart);
}

TEST(SloanSearch, TheBestSoFarSplicesTheBetterComponents) {
  Rig rig;
  const auto candidate = [&](const Rows& elements, const std::vector<ComponentScore>& scores) {
    Writer writer(rig.workspace);
    for (const ComponentScore& score : scores) score.put(writer);
    return Candidate{rig.spool_of_records(elements), writer.finish(), {}};
  };
  BestSoFar best_so_far(rig.workspace, Exponent::infinite);
  best_so_far.offer(candidate({{0}, {1}, {2}, {3}, {4}}, {{2, 0, {.max = 5}}, {3, 2, {.max = 9}}}));
  best_so_far.offer(candidate({{3}, {2}, {4}, {0}, {1}}, {{3, 2, {.max = 7}}, {2, 0, {.max = 6}}}));
  EXPECT_EQ(rig.records(best_so_far.best().elements), (Rows{{0}, {1}, {4}, {2}, {3}}));
  EXPECT_EQ(best_so_far.best().whole.max, 7U);
}

TEST(SloanSearch, AFrontBeyondTheMemoryFallsBackToLevels) {
  Random random(1);
  PlainMesh tangle{{}, 3000};
  for (Word edge = 0; edge < 9000; ++edge)
    tangle.elements.push_back({random.below(3000), random.below(3000)});
  Rig rig(std::size_t{32} << 10);
  const SpooledMesh spooled(rig, tangle);
  Ordering ordering;
  ASSERT_TRUE(order_by_sloan_passes(rig.workspace, spooled.problem, {}, ordering).ok()) << rig.message();
  expect_same_elements(rig, ordering.elements, spooled.problem);
  EXPECT_NE(rig.warnings.text.find("not swept"), std::string::npos);
}

}  // namespace
}  // namespace rf::test
