#include "order/published/frontal/frontal.h"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "mesh/figures.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

using Sequence = std::vector<Word>;

Ordering ordered(Rig& rig, decltype(Method::order) method, const PlainMesh& mesh) {
  const SpooledMesh spooled(rig, mesh);
  Ordering ordering;
  EXPECT_TRUE(method(rig.workspace, spooled.problem, {}, ordering).ok()) << rig.message();
  return ordering;
}

// From 1, as the papers count.
Sequence sequence(decltype(Method::order) method, const PlainMesh& mesh) {
  Rig rig(std::size_t{4} << 20);
  Sequence numbers;
  for (const auto& element : rig.records(ordered(rig, method, mesh).elements))
    numbers.push_back(element[0] + 1);
  return numbers;
}

Sequence fronts(const PlainMesh& mesh, const Sequence& order) {
  Sequence remaining(mesh.node_count);
  for (const auto& element : mesh.elements) {
    for (const Word node : element) ++remaining[node];
  }
  Sequence sizes;
  std::set<Word> front;
  for (const Word number : order) {
    const auto& element = mesh.elements[number - 1];
    front.insert(element.begin(), element.end());
    sizes.push_back(low_word(front.size()));
    for (const Word node : element) {
      if (--remaining[node] == 0) front.erase(node);
    }
  }
  return sizes;
}

// Auda's figure 2.1, rebuilt from the fronts of chapter 2 and the f_i of the appendix. Rows run from the
// bottom.
PlainMesh figure_2_1() {
  const Sequence elements{6, 13, 7, 11, 3, 1, 14, 12, 10, 9, 5, 16, 15, 2, 8, 4};
  const Sequence nodes{16, 17, 18, 19, 22, 10, 3,  4,  20, 23, 9,  2, 1,
                       15, 24, 21, 7,  8,  13, 14, 25, 6,  5,  12, 11};
  const PlainMesh square = quadrilaterals(4, 4);
  PlainMesh mesh = square;
  for (std::size_t cell = 0; cell < elements.size(); ++cell) {
    for (Word& node : mesh.elements[elements[cell] - 1] = square.elements[cell]) node = nodes[node] - 1;
  }
  return mesh;
}

TEST(Frontal, AkinFulfordNarrowsTheThreeTriangles) {
  const PlainMesh mesh{{{0, 1, 5}, {1, 2, 4}, {1, 4, 5}}, 6};
  EXPECT_EQ(fronts(mesh, {1, 2, 3}), (Sequence{3, 4, 3}));
  EXPECT_EQ(fronts(mesh, sequence(order_akin_fulford, mesh)), (Sequence{3, 3, 3}));
}

// All the elements meet at node 0, so that each choice is among all that remain.
TEST(Frontal, AkinFulfordAppliesItsCriteriaInTurn) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    PlainMesh mesh{Rows(12, {0}), 14};
    for (auto& element : mesh.elements) {
      for (Word node = 1; node < mesh.node_count; ++node) {
        if (random.below(5) == 0) element.push_back(node);
      }
    }
    const Sequence order = sequence(order_akin_fulford, mesh);
    const auto uses = [&](Word node, auto first, auto last) {
      return std::count_if(
          first, last, [&](Word number) { return std::ranges::count(mesh.elements[number - 1], node) != 0; });
    };
    for (auto next = order.begin() + 1; next != order.end(); ++next) {
      const auto rank = [&](Word number) {
        int fresh = 0, leaving = 0, active = 0;
        for (const Word node : mesh.elements[number - 1]) {
          ++(uses(node, order.begin(), next) == 0 ? fresh : active);
          if (uses(node, next, order.end()) == 1) ++leaving;
        }
        return std::tuple(-fresh, leaving, active, number);
      };
      ASSERT_EQ(*next, *std::ranges::max_element(next, order.end(), {}, rank)) << "seed " << seed;
    }
  }
}

TEST(Frontal, TheMatrixOfFigure21HasTheFiguresOfAudasAppendix) {
  Rig rig;
  const SpooledMesh spooled(rig, figure_2_1());
  const MatrixFigures figures = measure_matrix(rig.workspace, spooled.elements, 25);
  // Auda leaves out the diagonal, which takes one from every row and every wavefront.
  EXPECT_EQ(figures.bandwidth - 1, 19U);
  EXPECT_EQ(figures.profile - 25, 207U);
  EXPECT_EQ(figures.wavefront_max - 1, 14U);
  EXPECT_NEAR(std::sqrt(figures.wavefront_rms * figures.wavefront_rms - 2 * figures.wavefront_mean + 1),
              9.1673, 5e-5);
}

TEST(Frontal, AkinPardueGivesAudasSequence) {
  EXPECT_EQ(sequence(order_by<kAkinPardue>, figure_2_1()),
            (Sequence{15, 2, 10, 9, 8, 5, 3, 1, 14, 4, 16, 12, 6, 13, 7, 11}));
}

// For quadrilaterals, whose sides have two nodes.
bool grows_least(const PlainMesh& mesh, const Sequence& order) {
  const auto sides = [&](Word number, auto first, auto last) {
    return std::count_if(first, last, [&](Word other) {
      return std::ranges::count_if(mesh.elements[number - 1], [&](Word node) {
               return std::ranges::count(mesh.elements[other - 1], node) != 0;
             }) == 2;
    });
  };
  for (auto next = order.begin() + 1; next != order.end(); ++next) {
    const auto rank = [&](Word number) {
      const auto behind = sides(number, order.begin(), next);
      return std::pair(behind == 0, sides(number, next, order.end()) - behind);
    };
    if (rank(*next) != rank(*std::ranges::min_element(next, order.end(), {}, rank))) return false;
  }
  return true;
}

TEST(Frontal, LiuGrowsTheEdgeFrontLeastAsAudasSequenceDoes) {
  EXPECT_TRUE(grows_least(figure_2_1(), {15, 2, 8, 4, 10, 9, 5, 16, 3, 1, 14, 12, 6, 13, 7, 11}));
  EXPECT_FALSE(grows_least(figure_2_1(), sequence(order_by<kAkinPardue>, figure_2_1())));
  for (const PlainMesh& mesh : {figure_2_1(), shuffled(quadrilaterals(9, 6), 1)}) {
    EXPECT_TRUE(grows_least(mesh, sequence(order_liu, mesh)));
  }
}

TEST(Frontal, TheIndirectStrategiesFollowTheLeastNodes) {
  const PlainMesh mesh = ragged_mesh(3, 20);
  for (const auto method : {order_akin_pardue_indirect, order_by<kRazzaque>}) {
    Rig rig(std::size_t{4} << 20);
    const Ordering ordering = ordered(rig, method, mesh);
    const Sequence key = rig.words(ordering.node_key);
    Sequence least;
    for (const auto& element : rig.records(ordering.elements)) {
      least.push_back(
          static_cast<Word>(std::ranges::find_first_of(key, mesh.elements[element[0]]) - key.begin()));
    }
    EXPECT_EQ(least.size(), mesh.elements.size());
    EXPECT_TRUE(std::ranges::is_sorted(least));
  }
  EXPECT_NE(sequence(order_akin_pardue_indirect, mesh), sequence(order_by<kRazzaque>, mesh));
}

}  // namespace
}  // namespace rf::test
