// What the summary and the JSON show, and what they say is missing.

#include "cli/shell.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class ShownFigures : public Command {};

// A chain of three bars.
const std::string kChain = "*NODE\n1, 0\n2, 1\n3, 2\n4, 3\n*ELEMENT, TYPE=T2D2\n1, 1, 2\n2, 2, 3\n3, 3, 4\n";

TEST_F(ShownFigures, UnderMinimizeFillAreThoseOfASparseSolver) {
  const std::string summary = succeed("renumber strip.metis --minimize fill");
  EXPECT_THAT(summary, HasSubstr("sparse factor's entries"));
  EXPECT_THAT(summary, Not(HasSubstr("solver's")));
  EXPECT_GT(number_in(succeed("renumber strip.metis --minimize fill --json"), "factor_bytes", "after"), 0);
}

TEST_F(ShownFigures, CompareGivesTheFillOfEachMethod) {
  succeed("generate quad --cells 20 --shuffle -o grid.metis");
  const std::string json = succeed("compare grid.metis --fill --methods auto,rcm --json");
  EXPECT_EQ(number_in(json, "fill", "before"), number_in(succeed("stats grid.metis --fill --json"), "fill"));
  EXPECT_EQ(number_in(json, "fill", "\"auto\""),
            number_in(succeed("renumber grid.metis --minimize fill --json"), "fill", "after"));
  succeed("renumber grid.metis --method rcm -o rcm.metis");
  EXPECT_EQ(number_in(json, "fill", "\"rcm\""), number_in(succeed("stats rcm.metis --fill --json"), "fill"));
  EXPECT_THAT(succeed("compare grid.metis --fill --methods rcm"), HasSubstr("fill operations"));
}

TEST_F(ShownFigures, StatsCountsTheCouplingsInBothItsKeysForTheFill) {
  directory.write("ring.inp", kChain + "*EQUATION\n2\n1, 1, 1.0, 4, 1, -1.0\n");
  const std::string json = succeed("stats ring.inp --fill --json");
  EXPECT_EQ(number_in(json, "fill"), 9);
  EXPECT_EQ(number_in(json, "fill", "coupled"), 9);
  EXPECT_EQ(number_in(succeed("renumber ring.inp --minimize fill --json"), "fill", "coupled"), 9);
  EXPECT_EQ(number_in(succeed("stats ring.inp --fill --couplings ignore --json"), "fill"), 7);
}

TEST_F(ShownFigures, SayThatTheyLackTiesAndContact) {
  directory.write("plain.inp", kChain);
  directory.write("tied.inp", kChain + "*TIE, NAME=T\nA, B\n");
  directory.write("glued.bdf", "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nCROD,1,1,1,2\nBGSET,1,2,3\n");
  for (const std::string command : {"stats ", "renumber ", "compare --methods auda "}) {
    for (const char* deck : {"tied.inp", "glued.bdf"}) {
      EXPECT_THAT(succeed(command + deck), HasSubstr("These figures lack the ties and the contact"));
      EXPECT_THAT(succeed(command + deck + " --json"), HasSubstr("\"ties_or_contact\": true"));
    }
    EXPECT_THAT(succeed(command + "plain.inp") + succeed(command + "plain.inp --json"),
                Not(HasSubstr("lack")));
  }
}

}  // namespace
}  // namespace rf::test
