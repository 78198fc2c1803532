#include "order/auto/refine/exchange.h"

#include <gtest/gtest.h>

#include <set>

#include "mesh/figures.h"
#include "order/auda/auda.h"
#include "order/auto/in_core/annealing.h"
#include "order/auto/in_core/whole_graph_search.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

constexpr std::array kExponents{Exponent::two, Exponent::infinite, Exponent::one};

Rows sorted(Rows rows) {
  std::ranges::sort(rows);
  return rows;
}

double figure(Rig& rig, const ElementFile& elements, Word node_count, Exponent exponent) {
  const FrontFigures front = measure_front(rig.workspace, elements, node_count);
  if (exponent == Exponent::infinite) return static_cast<double>(front.max);
  return exponent == Exponent::two ? front.sum_of_squares : front.sum;
}

Ordering by_levels(Rig& rig, const Problem& problem) {
  Ordering ordering;
  EXPECT_TRUE(order_auda(rig.workspace, problem, {}, ordering).ok());
  return ordering;
}

// Checks that `after` has the same records and is no worse, and returns its figure over that of `before`.
double checked_ratio(Rig& rig, const Rows& before, const ElementFile& after, Word node_count,
                     Exponent exponent) {
  const double old_figure = figure(rig, rig.spool_of_records(before), node_count, exponent);
  const double new_figure = figure(rig, after, node_count, exponent);
  EXPECT_TRUE(sorted(rig.records(after)) == sorted(before));
  EXPECT_LE(new_figure, old_figure);
  EXPECT_EQ(rig.message(), "");
  return new_figure / std::max(old_figure, 1.0);
}

double refined_ratio(Rig& rig, const ElementFile& elements, Word node_count, Exponent exponent, Word passes) {
  const ElementFile refined = refine_by_exchanges(rig.workspace, elements, node_count, exponent, passes);
  return checked_ratio(rig, rig.records(elements), refined, node_count, exponent);
}

double searched_ratio(Rig& rig, const Problem& problem, Exponent exponent, Ordering& ordering) {
  const Rows before = rig.records(ordering.elements);
  EXPECT_TRUE(search_whole_graph(rig.workspace, problem, exponent, ordering, 1).ok());
  return checked_ratio(rig, before, ordering.elements, problem.node_count, exponent);
}

std::vector<PlainMesh> awkward_meshes() {
  PlainMesh fan{{}, 3002};
  PlainMesh dust{{}, 6000};
  for (Word at = 0; at < 3000; ++at) {
    fan.elements.push_back({0, at + 1, at + 2});
    dust.elements.push_back({2 * at, 2 * at + 1, 2 * at});
  }
  PlainMesh wide = quadrilaterals(30, 30);
  std::vector<Word> many(300);
  std::iota(many.begin(), many.end(), 200);
  wide.elements.insert(wide.elements.begin() + 400, many);
  return {{}, {{}, 5}, {{{0}}, 1}, {Rows(3000, {0, 1, 2}), 3}, fan, shuffled(fan, 1), dust, wide, bricks(8)};
}

TEST(Exchanges, KeepEveryElementAndNeverDoWorse) {
  for (Word seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    Rig rig(std::size_t{16} << 10 << seed % 4);
    const SpooledMesh mesh(rig, ragged_mesh(seed, 25));
    ElementFile elements = by_levels(rig, mesh.problem).elements;
    // The better an order already is, the likelier a wrong cost is to spoil it.
    for (Word passes = 1; passes < 4; ++passes) {
      refined_ratio(rig, elements, mesh.problem.node_count, kExponents[seed % 3], passes);
      elements =
          refine_by_exchanges(rig.workspace, elements, mesh.problem.node_count, kExponents[seed % 3], 1);
    }
  }
}

TEST(Exchanges, SurviveAwkwardMeshes) {
  for (const PlainMesh& plain : awkward_meshes()) {
    for (const std::size_t kibibytes : {64U, 1024U}) {
      Rig rig(kibibytes << 10);
      const SpooledMesh mesh(rig, plain);
      refined_ratio(rig, mesh.elements, plain.node_count, Exponent::two, 2);
    }
  }
}

TEST(Exchanges, StraightenTheBentLevelsOfAGrid) {
  Rig rig;
  const SpooledMesh mesh(rig, shuffled(quadrilaterals(30, 30), 1));
  const ElementFile levels = by_levels(rig, mesh.problem).elements;
  for (const Exponent exponent : kExponents) {
    EXPECT_LT(refined_ratio(rig, levels, mesh.problem.node_count, exponent, 2), 0.9);
  }
}

TEST(Exchanges, ReportEveryRefusedLease) {
  for (std::size_t leases = 0;; ++leases) {
    Rig rig;
    const SpooledMesh mesh(rig, ragged_mesh(3, 5));
    rig.workspace.arena().refuse_after(leases);
    Ordering ordering;
    ordering.elements =
        refine_by_exchanges(rig.workspace, mesh.elements, mesh.problem.node_count, Exponent::two, 2);
    const bool ok = search_whole_graph(rig.workspace, mesh.problem, Exponent::two, ordering, 0).ok();
    ASSERT_EQ(ok, rig.workspace.arena().refusal_pending());
    if (ok) break;
  }
}

TEST(WholeGraphSearch, KeepsEveryElementAndNeverDoesWorse) {
  for (Word seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    Rig rig;
    const SpooledMesh mesh(rig, ragged_mesh(seed, 8));
    Ordering ordering = by_levels(rig, mesh.problem);
    for (int twice = 0; twice < 2; ++twice) searched_ratio(rig, mesh.problem, kExponents[seed % 3], ordering);
    std::vector<Word> key = rig.words(ordering.node_key);
    std::ranges::sort(key);
    std::set<Word> used;
    for (const auto& record : rig.records(mesh.elements)) used.insert(record.begin() + 1, record.end());
    EXPECT_EQ(key, std::vector<Word>(used.begin(), used.end()));
  }
}

TEST(WholeGraphSearch, SurvivesAwkwardMeshes) {
  for (const PlainMesh& plain : awkward_meshes()) {
    for (const std::size_t kibibytes : {64U, 1024U}) {
      Rig rig(kibibytes << 10);
      const SpooledMesh mesh(rig, plain);
      Ordering ordering;
      ordering.elements = rig.spool_of_records(rig.records(mesh.elements));
      searched_ratio(rig, mesh.problem, Exponent::one, ordering);
    }
  }
}

TEST(WholeGraphSearch, FindsKnownOptimaFromAShuffledOrder) {
  const auto best_figure = [](const PlainMesh& plain, Exponent exponent) {
    Rig rig;
    const SpooledMesh mesh(rig, shuffled(plain, 2));
    Ordering ordering;
    ordering.elements = rig.spool_of_records(rig.records(mesh.elements));
    searched_ratio(rig, mesh.problem, exponent, ordering);
    return figure(rig, ordering.elements, plain.node_count, exponent);
  };
  PlainMesh path{{}, 100};
  for (Word node = 0; node < 99; ++node) path.elements.push_back({node, node + 1});
  EXPECT_EQ(best_figure(path, Exponent::one), 2 * 99 + 1);
  // A row of nodes across the short side, and two more in the element being assembled.
  EXPECT_EQ(best_figure(quadrilaterals(20, 9), Exponent::infinite), 10 + 2);
}

TEST(Annealing, CostsEachMoveAsCountingAfreshDoes) {
  constexpr Word kSize = 24;
  Random random(5);
  std::vector<std::set<Word>> near(kSize);
  for (Word node = 0; node < kSize; ++node) {
    for (const Word other : {node, random.below(kSize), random.below(kSize)}) {
      near[node].insert(other);
      near[other].insert(node);
    }
  }
  std::vector<Word> starts{0};
  std::vector<Word> links;
  for (const auto& list : near) {
    links.insert(links.end(), list.begin(), list.end());
    starts.push_back(low_word(links.size()));
  }
  std::vector<Word> weights(kSize);
  for (Word& weight : weights) weight = 1 + random.below(6);
  const auto count_fronts = [&](const Elimination& graph, Words order) {
    std::vector<Word> fronts;
    std::set<Word> entered;
    Word front = 0;
    for (const Word node : order) {
      for (const Word other : near[node])
        front += entered.insert(other).second ? graph.weight_of_pivot(other) : 0;
      fronts.push_back(front);
      front -= graph.weight_of_pivot(node);
    }
    return fronts;
  };
  const PackedLists lists{starts, links.data()};
  std::vector<Word> memory(Annealing::words_needed(kSize, kSize));
  for (std::size_t trial = 0; trial < 2 * kExponents.size(); ++trial) {
    const Words given = trial % 2 == 0 ? Words() : Words(weights);
    const Elimination graph{lists, lists, 0, given, given};
    const FrontCost cost(kExponents[trial / 2], 12 * graph.mean_weight());
    Annealing annealing(graph, cost, WordPool(memory));
    annealing.start(shuffled_range(kSize, random));
    for (int moves = 0; moves < 400; ++moves) {
      const std::int64_t before = score_of(graph, cost, annealing.order(), annealing.fronts()).total;
      const Word node = random.below(kSize);
      const Word to = random.below(kSize);
      annealing.pick_up(node);
      const std::int64_t change = annealing.cost_of_move(to);
      annealing.move(to);
      const std::vector<Word> fronts = count_fronts(graph, annealing.order());
      ASSERT_EQ(annealing.order()[to], node);
      ASSERT_TRUE(std::ranges::equal(annealing.fronts(), fronts));
      ASSERT_EQ(score_of(graph, cost, annealing.order(), fronts).total, before + change);
    }
  }
}

}  // namespace
}  // namespace rf::test
