// The figures that `auto` reaches on meshes large enough for its cheapest search. Work is counted and not
// timed, so they repeat exactly. A change that moves one by over a percent must bring its new value here.
#include <gtest/gtest.h>

#include "mesh/fill.h"
#include "mesh/mesh.h"
#include "order/auto/auto.h"
#include "order/auto/tuning.h"
#include "order/node_key.h"
#include "stream/permutation.h"
#include "support/irregular_meshes.h"

namespace rf::test {
namespace {

constexpr std::size_t kAmpleArena = std::size_t{64} << 20;
// The windows are shallow in this, and the graphs are coarsened in scratch.
constexpr std::size_t kSmallArena = std::size_t{2} << 20;

PlainMesh plate() { return irregular_triangles(600, 1); }
PlainMesh block() { return irregular_tetrahedra(56, 28, 1); }

// A mesh in the order that `auto` finds for it.
class Ordered {
 public:
  Ordered(const PlainMesh& mesh, Objective objective, std::size_t arena = kAmpleArena)
      : rig_(arena), node_count_(mesh.node_count) {
    const SpooledMesh spooled(rig_, mesh);
    EXPECT_GT(spooled.elements.words() * tuning::kPassesPerChoice, tuning::kNormal.sloan_words)
        << "this mesh is searched as a small one";
    EXPECT_TRUE(order_auto(rig_.workspace, spooled.problem, {.objective = objective}, ordering_).ok())
        << rig_.message();
    EXPECT_EQ(ordering_.elements.records(), mesh.elements.size());
  }

  FrontFigures front() { return measure_front(rig_.workspace, ordering_.elements, node_count_); }
  MatrixFigures matrix() { return measure_matrix(rig_.workspace, renumbered(), node_count_); }
  FactorFigures factor() { return measure_factor(rig_.workspace, renumbered(), node_count_, {}); }

 private:
  ElementFile renumbered() {
    Workspace& workspace = rig_.workspace;
    if (ordering_.node_key.empty())
      ordering_.node_key = nodes_by_use(workspace, ordering_.elements, node_count_, NodeNumbering::last_use);
    return with_nodes_renamed(workspace, ordering_.elements, inverse(workspace, ordering_.node_key));
  }

  Rig rig_;
  Word node_count_;
  Ordering ordering_;
};

// A gain fails too, so that the pin moves with it and guards it.
template <class Figure>
testing::AssertionResult is_pinned_at(Figure figure, double pinned) {
  const double ratio = static_cast<double>(figure) / pinned;
  if (ratio > 0.99 && ratio < 1.01) return testing::AssertionSuccess();
  return testing::AssertionFailure() << figure << " is " << ratio << " times the pinned figure";
}

TEST(LargeMeshQuality, RmsFrontOfAPlate) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::rms).front().rms, 239.6));
}

TEST(LargeMeshQuality, RmsFrontOfABlock) {
  EXPECT_TRUE(is_pinned_at(Ordered(block(), Objective::rms).front().rms, 909.6));
}

TEST(LargeMeshQuality, RmsFrontOfAPlateInLittleMemory) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::rms, kSmallArena).front().rms, 251.7));
}

TEST(LargeMeshQuality, RmsFrontOfABlockInLittleMemory) {
  EXPECT_TRUE(is_pinned_at(Ordered(block(), Objective::rms, kSmallArena).front().rms, 913.4));
}

TEST(LargeMeshQuality, LargestFrontOfAPlate) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::front).front().max, 347));
}

TEST(LargeMeshQuality, LargestFrontOfABlock) {
  EXPECT_TRUE(is_pinned_at(Ordered(block(), Objective::front).front().max, 1'217));
}

TEST(LargeMeshQuality, ProfileOfAPlate) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::profile).matrix().profile, 69'182'033));
}

TEST(LargeMeshQuality, BandwidthOfAPlate) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::bandwidth).matrix().bandwidth, 591));
}

TEST(LargeMeshQuality, FillOfAPlate) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::fill).factor().entries, 9'368'220));
}

TEST(LargeMeshQuality, FillOfABlock) {
  EXPECT_TRUE(is_pinned_at(Ordered(block(), Objective::fill).factor().entries, 24'689'325));
}

TEST(LargeMeshQuality, FillOfAPlateInLittleMemory) {
  EXPECT_TRUE(is_pinned_at(Ordered(plate(), Objective::fill, kSmallArena).factor().entries, 9'570'238));
}

}  // namespace
}  // namespace rf::test
