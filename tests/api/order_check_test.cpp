// The benchmark of a billion elements is only as good as its check.

#include "../../tools/benchmark/billion_caller/order_check.h"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

namespace billion {
namespace {

using Numbers = std::vector<std::uint32_t>;

// A right order of a grid, with its fronts counted in the plainest way.
struct Claim {
  explicit Claim(std::uint32_t side) : grid(side), elements(grid.element_count()) {
    std::iota(elements.begin(), elements.end(), 0);
    Numbers uses_left(grid.node_count());
    for (const std::uint32_t element : elements) {
      for (const Corner& corner : grid.corners(element)) ++uses_left.at(corner.point);
    }
    std::set<std::uint32_t> front;
    for (const std::uint32_t element : elements) {
      for (const Corner& corner : grid.corners(element)) front.insert(corner.point);
      fronts.largest = std::max(fronts.largest, static_cast<std::uint32_t>(front.size()));
      for (const Corner& corner : grid.corners(element)) {
        if (--uses_left[corner.point] != 0) continue;
        fronts.rms += static_cast<double>(front.size() * front.size());
        front.erase(corner.point);
        nodes.push_back(grid.node_at(corner.point));
      }
    }
    fronts.rms = std::sqrt(fronts.rms / grid.node_count());
  }

  // Empty if the check accepts it.
  [[nodiscard]] std::string fault() const {
    try {
      OrderCheck check(grid);
      std::size_t taken = 0;
      for (const std::uint32_t element : elements) check.assemble(element, [&] { return nodes.at(taken++); });
      (void)check.finish(fronts);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "";
  }

  ShuffledGrid grid;
  Numbers elements;
  Numbers nodes;
  Fronts fronts;
};

TEST(OrderCheck, AcceptsARightOrder) {
  // The largest fills a third of the table of the front, so that points collide there.
  for (const std::uint32_t side : {1U, 2U, 7U, 330U}) {
    const Claim claim(side);
    EXPECT_EQ(claim.fault(), "") << side;
    const std::set<std::uint32_t> distinct(claim.nodes.begin(), claim.nodes.end());
    EXPECT_EQ(distinct.size(), claim.grid.node_count());
    EXPECT_EQ(*distinct.rbegin(), claim.grid.node_count() - 1);
  }
}

TEST(OrderCheck, CatchesEveryRepeatedElementOrNode) {
  const Claim right(2);
  for (Numbers Claim::*list : {&Claim::elements, &Claim::nodes}) {
    for (std::size_t lost = 0; lost < (right.*list).size(); ++lost) {
      for (std::size_t repeated = 0; repeated < (right.*list).size(); ++repeated) {
        Claim claim = right;
        (claim.*list)[lost] = (claim.*list)[repeated];
        EXPECT_EQ(claim.fault().empty(), lost == repeated) << lost << " " << repeated;
      }
    }
  }
}

TEST(OrderCheck, CatchesAWrongLengthOrWrongFigures) {
  const auto fault_after = [](auto spoil) {
    Claim claim(7);
    spoil(claim);
    return claim.fault();
  };
  using testing::HasSubstr;
  EXPECT_THAT(fault_after([](Claim& claim) { claim.elements.pop_back(); }), HasSubstr("exactly once"));
  EXPECT_THAT(fault_after([](Claim& claim) { claim.elements.clear(); }), HasSubstr("exactly once"));
  EXPECT_THAT(fault_after([](Claim& claim) { claim.elements[5] = 98; }), HasSubstr("no element 98"));
  EXPECT_THAT(fault_after([](Claim& claim) { --claim.fronts.largest; }), HasSubstr("reported"));
  EXPECT_THAT(fault_after([](Claim& claim) { claim.fronts.rms *= 0.9999; }), HasSubstr("reported"));
}

}  // namespace
}  // namespace billion
