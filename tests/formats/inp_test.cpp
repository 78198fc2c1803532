// Abaqus and CalculiX decks. Expected outputs are worked out by hand, with both numberings reversed.

#include "support/texts.h"

namespace rf::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

// Nodes 10, 20, 30, 40 become 4, 3, 2, 1, and elements 5, 7 become 2, 1.
std::string deck(const std::string& rest) {
  return "*Node, nset=All\n10, 0., 0.\n20, 1., 0.\n30, 1., 1.\n40, 0., 1.\n"
         "*Element, type=CPS3\n5, 10, 20, 30\n7, 10, 30, 40\n" +
         rest;
}

std::string reversed(const std::string& text) {
  return with_reversed({{"a.inp", text}}, "a.inp", "b.inp")["b.inp"];
}

TEST(Inp, SortsBlocksAndKeepsTheirBytes) {
  EXPECT_EQ(reversed("*NODE\r\n 1,0\r\n** a\r\n\r\n "
                     "2,1.e0\r\n3,2\r\n*ELEMENT,\r\nTYPE=B32\r\n1,1,2\r\n3,\r\n*element,type=D\r\n2,0,1,2"),
            "*NODE\r\n1,2\r\n 2,1.e0\r\n 3,0\r\n** "
            "a\r\n\r\n*ELEMENT,\r\nTYPE=B32\r\n2,3,2\r\n1,\r\n*element,type=D\r\n1,0,3,2\r\n");
}

TEST(Inp, TranslatesLabelsAndNothingElse) {
  const Texts cases{
      {"*Nset, nset=A\n20, All, 10,\n", "*Nset, nset=A\n3, All, 4,\n"},
      {"*Nset, generate, nset=A\n15, 99, 5\n", "*Nset, nset=A\n3, 2, 1\n"},
      {"*Elset, elset=A, generate\n1, 9\n", "*Elset, elset=A\n2, 1\n"},
      {"*C load\n10,\t20, 30\n", "*C load\n4,\t20, 30\n"},
      {"*Film\n5, F1FC, 20, 10\n7, F1, 20, 10\n", "*Film\n2, F1FC, 3, 10\n1, F1, 20, 10\n"},
      {"*Surface, type=node\n10\n*Surface\n5, S1\n", "*Surface, type=node\n4\n*Surface\n2, S1\n"},
      {"*Equation\n3\n10,1,10,20,1,20\n30,2,-1.\n", "*Equation\n3\n4,1,10,3,1,20\n2,2,-1.\n"},
      {"*MPC\nPLANE,10,20,\n30,40\n", "*MPC\nPLANE,4,3,\n2,1\n"},
      {"*Rigid body, nset=All, ref node=40\n", "*Rigid body, nset=All, ref node=1\n"},
      {"*Novel, kind=soft\n0.5, All\n", "*Novel, kind=soft\n0.5, All\n"}};
  for (const auto& [before, after] : cases) EXPECT_THAT(reversed(deck(before)), EndsWith(after));
}

TEST(Inp, InlinesIncludes) {
  const Texts texts{{"d/a.inp", "*NODE, INPUT=n\n*INCLUDE, INPUT=m\n*ELEMENT, TYPE=T3D2\n1,1,2\n"},
                    {"d/n", "1,0"},
                    {"d/m", "2,1\n"}};
  Texts expected = texts;
  expected["b.inp"] = "*NODE\n1,1\n2,0\n*ELEMENT, TYPE=T3D2\n1,2,1\n";
  EXPECT_EQ(with_reversed(texts, "d/a.inp", "b.inp"), expected);
}

TEST(Inp, GivesEachPartItsOwnLabels) {
  EXPECT_THAT(
      reversed(
          "*Part, name=P\n" + deck("*End Part\n*Part, name=Q\n") + deck("*End Part\n") +
          "*Assembly\n*Instance, name=I, part=P\n*End Instance\n*Instance, name=J, part=Q\n*End Instance\n"
          "*Nset, nset=A, instance=I\n20\n*End Assembly\n*Cload\ni.10, 1\nJ.10, 1\n"),
      EndsWith("instance=I\n7\n*End Assembly\n*Cload\ni.8, 1\nJ.4, 1\n"));
}

TEST(Inp, CouplesTheDefinedNodesOfNestedSets) {
  Rig rig;
  rig.files.content["a.inp"] = deck(
      "*Nset, nset=A, generate\n11, 29\n*Nset, nset=B\nA, 10\n*Rigid body, nset=b, ref node=40\n*Tie\nS, "
      "T\n");
  ScannedFile scanned;
  ASSERT_TRUE(scan_text(rig, "a.inp", scanned).ok()) << rig.message();
  EXPECT_EQ(rig.records(scanned.mesh.couplings), (Rows{{2, 3, 0, 1}}));
  EXPECT_THAT(rig.warnings.text, HasSubstr("*Tie joins nodes"));
}

TEST(Inp, RefusesWithLineAndCause) {
  const Texts cases{
      {"*Novel\n10, 1.5\n", "a.inp:10: *Novel on line 9 is an unknown keyword"},
      {"*Ngen\n10, 40\n", "a.inp:9: *Ngen derives ids"},
      {"*Temperature, file=old\n", "a.inp:9: *Temperature with \"file=old\""},
      {"*Nset, nset=A, generate\n1, 15\n*Cload\n11, 1, 1.\n", "a.inp:12: node 11 is not defined"},
      {"*Nset, nset=A, generate\n1, 2000000000\n", "a.inp:10: a range of 2000000000"},
      {"*Elset, elset=A, generate\n1, 10000000\n1, 10000000\n1, 10000000\n",
       "a.inp:12: the ranges so far are past"},
      {"*Include, input=a.inp\n", "a.inp:9: the includes form a cycle"},
      {"*Include, input=gone\n", "a.inp:9: the included file gone does not exist"},
      {"*Equation\n2\nAll, 1, 1., All, 2, -1.\n", "line 10"},
      {"8, 10, 20\n9, 10, 20, 30\n", "wrong number of nodes"}};
  for (const auto& [rest, message] : cases)
    EXPECT_THAT(refusal_of({{"a.inp", deck(rest)}}, "a.inp"), HasSubstr(message));
}

TEST(Inp, PassesThroughWhatTheUserVouchesFor) {
  Rig rig;
  rig.files.content["a.inp"] = deck("*Novel idea\n11\n");
  ScannedFile scanned;
  EXPECT_TRUE(scan(rig.workspace, rig.files, {"a.inp", find_format("inp"), "other,*NOVELIDEA"},
                   Detail::connectivity, scanned)
                  .ok());
}

TEST(Inp, VerifyCatchesEachChange) {
  const std::string text = deck("*Nset, nset=A\n20\n*Cload\n30, 1, 2.5\n");
  const Texts changes{{"30, 1, 2.5", "40, 1, 2.5"},
                      {"A\n20", "A\n10"},
                      {"5, 10, 20", "5, 20, 10"},
                      {"1., 1.", "1., 2."},
                      {"2.5", "2.6"}};
  for (const auto& [from, to] : changes) {
    Rig rig(std::size_t{4} << 20);
    rig.files.content = {{"a.inp", text},
                         {"b.inp", std::string(text).replace(text.find(from), from.size(), to)}};
    VerifyReport report;
    EXPECT_EQ(verify(rig.workspace, rig.files, {{"a.inp"}, {"b.inp"}, {}, {}}, report).code(), Code::differs)
        << to;
  }
}

}  // namespace
}  // namespace rf::test
