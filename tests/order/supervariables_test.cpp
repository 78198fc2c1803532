#include "order/supervariables/supervariables.h"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "mesh/mesh.h"
#include "mesh/weights.h"
#include "order/auto/auto.h"
#include "order/auto/refine/exchange.h"
#include "order/auto/sloan/sloan_pass.h"
#include "order/objective.h"
#include "order/supervariables/merged_problem.h"
#include "order/supervariables/twin_sample.h"
#include "stream/permutation.h"
#include "support/irregular_meshes.h"

namespace rf::test {
namespace {

// The entries off the diagonal of the mesh's matrix, in either triangle, and once for each element.
PlainMesh assembled(const PlainMesh& mesh) {
  PlainMesh matrix{{}, mesh.node_count};
  for (const auto& nodes : mesh.elements) {
    for (std::size_t row = 0; row < nodes.size(); ++row) {
      for (std::size_t column = 0; column < row; ++column) {
        if (nodes[row] != nodes[column]) matrix.elements.push_back({nodes[row], nodes[column]});
      }
    }
  }
  return matrix;
}

std::vector<Word> leaders_by_comparing_sets(const PlainMesh& mesh, bool is_matrix) {
  std::vector<std::multiset<Word>> sets(mesh.node_count);
  for (Word element = 0; element < mesh.elements.size(); ++element) {
    for (const Word node : mesh.elements[element]) {
      if (!is_matrix) sets[node].insert(element);
      for (const Word column : is_matrix ? mesh.elements[element] : std::vector<Word>()) {
        if (!sets[node].contains(column)) sets[node].insert(column);
      }
    }
  }
  std::map<std::multiset<Word>, Word> leader_of{{{}, mesh.node_count}};
  std::vector<Word> leaders;
  for (const auto& set : sets)
    leaders.push_back(leader_of.emplace(set, low_word(leaders.size())).first->second);
  return leaders;
}

std::vector<Word> random_weights(Word count, Word least, Word most, std::uint64_t seed) {
  Random random(seed);
  std::vector<Word> weights(count);
  for (Word& weight : weights) weight = least + random.below(most - least + 1);
  return weights;
}

TEST(Supervariables, TwinsAreThoseThatComparingSetsFinds) {
  for (Word seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const bool is_matrix = seed % 2 != 0;
    const PlainMesh cells = with_twins(ragged_mesh(seed, 40), 4, seed);
    const PlainMesh mesh = is_matrix ? assembled(cells) : cells;
    Rig rig(std::size_t{20} << 10 << seed % 3 * 4);
    SpooledMesh spooled(rig, mesh);
    spooled.problem.is_matrix = is_matrix;
    EXPECT_EQ(rig.words(find_twins(rig.workspace, spooled.problem)),
              leaders_by_comparing_sets(mesh, is_matrix));
  }
}

TEST(Supervariables, ASampleDismissesPlainMeshesAndMatrices) {
  for (const bool is_matrix : {false, true}) {
    Rig rig(4 << 20);
    const PlainMesh mesh = shuffled(bricks(14), 1);
    SpooledMesh spooled(rig, is_matrix ? assembled(mesh) : mesh);
    spooled.problem.is_matrix = is_matrix;
    EXPECT_FALSE(may_have_many_twins(rig.workspace, spooled.problem));
  }
}

TEST(Supervariables, AMergedMatrixHasEachEntryOnce) {
  Rig rig;
  // Three blocks in a chain, a block on its own, and an empty row.
  SpooledMesh spooled(rig, assembled({{{0, 1, 2, 3}, {2, 3, 4, 5}, {6, 7}}, 9}));
  spooled.problem.is_matrix = true;
  const MergedProblem merged(rig.workspace, spooled.problem, find_twins(rig.workspace, spooled.problem),
                             Weightless::kept);
  EXPECT_EQ(rig.records(merged.problem().elements), (Rows{{0, 0, 0}, {1, 1, 0}, {2, 2, 1}, {3, 3, 3}}));
  EXPECT_TRUE(merged.problem().weights.uniform());
}

// As after a collision of hashes.
TEST(Supervariables, GroupsThatAreNotTwinsStayInAllTheirElements) {
  Rig rig;
  const SpooledMesh spooled(rig, {{{0, 1}, {1, 2}, {2, 3}}, 4});
  const MergedProblem merged(rig.workspace, spooled.problem, rig.spool({0, 1, 2, 0}), Weightless::kept);
  EXPECT_EQ(rig.records(merged.problem().elements), (Rows{{0, 0, 1}, {1, 1, 2}, {2, 2, 0}}));
}

TEST(Supervariables, EveryObjectiveGivesAWholeOrder) {
  for (Word seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const OrderOptions options{.objective = static_cast<Objective>(seed % kObjectiveCount),
                               .effort = seed % 3 == 0 ? Effort::fast : Effort::normal};
    const bool is_matrix = seed % 2 != 0;
    const PlainMesh cells = with_twins(ragged_mesh(seed, 14), 1 + seed / 10, seed);
    Rig rig(options.objective == Objective::fill ? 512 << 10 : std::size_t{24} << 10 << seed % 3 * 2);
    SpooledMesh spooled(rig, is_matrix ? assembled(cells) : cells);
    spooled.problem.is_matrix = is_matrix;
    const std::vector<Word> weights =
        random_weights(cells.node_count, 0, seed % 7 == 0 ? kMaxWeight : 6, seed);
    const Spool counts = rig.spool(weights);
    spooled.problem.dof_counts = &counts;
    Ordering ordering;
    ASSERT_TRUE(order_auto(rig.workspace, spooled.problem, options, ordering).ok()) << rig.message();

    const std::vector<Word> key = rig.words(ordering.node_key);
    const std::set<Word> listed(key.begin(), key.end());
    EXPECT_EQ(listed.size(), key.size());
    for (const auto& element : rig.records(spooled.elements)) {
      for (const Word node : element_nodes(element)) {
        const bool must_be_listed =
            is_matrix ? weights[element[1]] * weights[element[2]] != 0 : !key.empty() && weights[node] != 0;
        ASSERT_TRUE(listed.contains(node) || !must_be_listed) << node;
      }
    }
    if (is_matrix) continue;
    EXPECT_EQ(rig.records(sorted_by_index(rig.workspace, ordering.elements)), rig.records(spooled.elements));
  }
}

// A mesh whose nodes are numbered by their random weights, as the searches take it.
struct WeightedMesh {
  WeightedMesh(Rig& rig, const PlainMesh& mesh, std::uint64_t seed)
      : spooled(rig, mesh),
        counts(rig.spool(random_weights(mesh.node_count, 1, 6, seed))),
        original{.elements = spooled.elements,
                 .node_count = mesh.node_count,
                 .widest = spooled.problem.widest,
                 .dof_counts = &counts},
        merged(rig.workspace, original, identity(rig.workspace, mesh.node_count), Weightless::dropped),
        problem(merged.problem()),
        weights{1, rig.spool(rig.words(*problem.dof_counts))} {}

  SpooledMesh spooled;
  Spool counts;
  Problem original;
  MergedProblem merged;
  Problem problem;
  Weights weights;
};

TEST(WeightedSearch, ScoresMatchTheFiguresAndRefiningLowersThem) {
  for (Word seed = 0; seed < 4; ++seed) {
    Rig rig(std::size_t{128} << 10 << seed);
    const WeightedMesh mesh(rig, triangles(40, 20 + seed), seed);
    const auto measured = [&](const ElementFile& elements) {
      return measure_front(rig.workspace, elements, mesh.problem.node_count, mesh.weights).sum_of_squares;
    };
    Candidate reference = scored_candidate(
        rig.workspace, {sorted_by_index(rig.workspace, mesh.problem.elements), {}}, mesh.problem);
    EXPECT_EQ(reference.whole.sum_of_squares, measured(reference.elements));
    const Candidate swept = sloan_pass(rig.workspace, mesh.problem, reference, {0.1}).value_or(Candidate{});
    EXPECT_EQ(swept.whole.sum_of_squares, measured(swept.elements));
    const ElementFile refined = refine_by_exchanges(rig.workspace, swept.elements, mesh.problem.node_count,
                                                    Exponent::two, 2, mesh.problem.weights);
    EXPECT_LT(measured(refined), swept.whole.sum_of_squares);
  }
}

// In a small arena the band is relaxed through many windows.
TEST(WeightedSearch, NarrowsTheBandMoreThanASearchWithoutWeights) {
  const PlainMesh mesh = irregular_triangles(80, 1);
  for (const std::size_t arena : {std::size_t{160} << 10, std::size_t{4} << 20}) {
    Rig rig(arena);
    SpooledMesh spooled(rig, mesh);
    const Weights weights{1, rig.spool(random_weights(mesh.node_count, 1, 6, 1))};
    const auto bandwidth = [&] {
      Ordering ordering;
      EXPECT_TRUE(
          order_auto(rig.workspace, spooled.problem, {.objective = Objective::bandwidth}, ordering).ok());
      const ElementFile renamed =
          with_nodes_renamed(rig.workspace, spooled.elements, inverse(rig.workspace, ordering.node_key));
      return measure_matrix(rig.workspace, renamed, mesh.node_count,
                            reordered(rig.workspace, weights, ordering.node_key))
          .bandwidth;
    };
    const std::uint64_t blind = bandwidth();
    spooled.problem.dof_counts = &weights.dof_counts;
    EXPECT_LT(bandwidth(), blind);
  }
}

}  // namespace
}  // namespace rf::test
