#include "jobs/verify/verify.h"

#include <gmock/gmock.h>

#include "jobs/convert/convert.h"
#include "jobs/generate/generate.h"
#include "jobs/verify/content_digest.h"
#include "support/rig.h"

namespace rf::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string kBefore = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 9 9 0
$EndNodes
$Elements
3
1 1 2 7 7 1 2
2 2 2 8 8 1 2 3
3 2 2 9 9 1 3 4
$EndElements
$NodeData
1
"a load"
0
3
0
1
2
1 2.5
3 4.5
$EndNodeData
)";

// The same under the keys below, with sparse ids out of order.
const std::string kAfter = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
400 0 0 0
10 1 1 0
30 0 1 0
20 9 9 0
5000 1 0 0
$EndNodes
$Elements
3
66 2 2 8 8 400 5000 10
4 2 2 9 9 400 10 30
5 1 2 7 7 400 5000
$EndElements
$NodeData
1
"a load"
0
3
0
1
2
10   4.5
400 2.5
$EndNodeData)";

std::string edited(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

struct Pair : Rig {
  explicit Pair(const std::string& after = kAfter) : Rig(std::size_t{40} << 10) {
    files.content = {
        {"a.msh", kBefore}, {"b.msh", after}, {"nodes", "3\n5\n4\n1\n2\n"}, {"elements", "3\n1\n2\n"}};
  }
  Code check(std::string_view before, std::string_view after, std::string_view node_key = "",
             std::string_view element_key = "") {
    return verify(workspace, files, {{before}, {after}, node_key, element_key}, report).code();
  }

  VerifyReport report;
};

class WithKeys : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  static Code check(Pair& pair, std::string_view after = "b.msh") {
    return pair.check("a.msh", after, std::get<0>(GetParam()), std::get<1>(GetParam()));
  }
};

INSTANTIATE_TEST_SUITE_P(OrWithout, WithKeys,
                         testing::Combine(testing::Values("", "nodes"), testing::Values("", "elements")));

TEST_P(WithKeys, AcceptsARenumbering) {
  Pair pair;
  EXPECT_EQ(check(pair), Code::ok) << pair.message();
  EXPECT_EQ(std::tuple(pair.report.nodes, pair.report.elements, pair.report.whole_content),
            std::tuple(5, 3, true));
  EXPECT_TRUE(pair.report.proven);
}

TEST_P(WithKeys, SaysWhatDiffersAndWhere) {
  const std::vector<std::array<const char*, 4>> cases{
      {"3\n66 2 2 8 8 400 5000 10\n", "2\n", "element counts", "2 in b.msh"},
      {"20 9 9 0", "20 9 9 1e-300", "coordinates", "node 5 of a.msh, or node 20 of b.msh"},
      {"400 5000 10", "5000 400 10", "elements differ", "element 2 of a.msh, or element 66 of b.msh"},
      {"2 9 9", "2 8 9", "elements differ", "element 4 of b.msh"},
      {"2 9 9", "2 9 8", "other content", "a.msh:16, or b.msh:15"},
      {"400 2.5", "30 2.5", "other content", "a.msh:26, or b.msh:27"},
      {"4.5", "4.6", "other content", "a.msh:27, or b.msh:26"},
      {"a load", "a  load", "other content", "b.msh:20"},
      {"$EndNodeData", "$EndNodeData\n$Note\n$EndNote\n", "other content", "matches b.msh:29"}};
  for (const auto& [from, to, what, where] : cases) {
    Pair pair(edited(kAfter, from, to));
    EXPECT_EQ(check(pair), Code::differs) << to;
    EXPECT_THAT(pair.message(), AllOf(HasSubstr(what), HasSubstr(where)));
  }
}

TEST_P(WithKeys, ComparesOnlyWhatBothFormatsHold) {
  for (const char* path : {"b.ele", "b.metis"}) {
    for (const bool altered : {false, true}) {
      Pair pair(altered ? edited(kAfter, "400 10 30", "400 10 5000") : kAfter);
      ASSERT_TRUE(convert(pair.workspace, pair.files, {{"b.msh"}, {path}}).ok()) << pair.message();
      EXPECT_EQ(check(pair, path), altered ? Code::differs : Code::ok) << path << pair.message();
      EXPECT_FALSE(pair.report.whole_content);
    }
  }
}

// Its coordinates fit no deck, and it has a point, a line without a region, and a triangle in each direction.
const std::string kAwkward =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n7 -0.0012345678901234567 0 0\n2 1 0 0\n"
    "3 1 1.1234567890123457 0\n4 0 1 0\n$EndNodes\n$Elements\n4\n1 15 2 5 5 7\n2 1 2 0 1 7 2\n"
    "3 2 2 1 1 7 3 2\n4 2 2 2 2 7 3 4\n$EndElements\n";

TEST(Verify, AcceptsAConversionBetweenAnyTwoFormats) {
  const std::vector<std::string> meshes{".msh4", ".vtu",   ".vtk", ".inp", ".ele", ".bdf",
                                        ".mesh", ".meshb", ".2dm", ".gr3", ".slf", ".rfe"};
  std::vector<std::string> targets = meshes;
  targets.insert(targets.end(), {".metis", ".mtx", ".graph"});
  for (const std::string& from : meshes) {
    Rig rig;
    const std::string first = "first" + from;
    rig.files.content["a.msh"] = kAwkward;
    const auto convert_and_verify = [&](const std::string& input, const std::string& output) {
      VerifyReport report;
      return convert(rig.workspace, rig.files, {{input}, {output}}).ok() &&
             verify(rig.workspace, rig.files, {{input}, {output}, {}, {}}, report).ok();
    };
    ASSERT_TRUE(convert_and_verify("a.msh", first)) << from << rig.message();
    for (const std::string& to : targets)
      ASSERT_TRUE(convert_and_verify(first, "second" + to)) << from << to << rig.message();
  }
}

TEST(Verify, SaysWhatAConversionAccountsFor) {
  const std::vector<std::tuple<const char*, int, std::uint64_t>> cases{
      {"c.bdf", 11, 0}, {"c.inp", 15, 0}, {"c.gr3", 0, 1}, {"c.mesh", 0, 1}, {"c.vtu", 0, 0}};
  for (const auto& [path, digits, turned] : cases) {
    Pair pair(kAwkward);
    ASSERT_TRUE(convert(pair.workspace, pair.files, {{"b.msh"}, {path}}).ok()) << pair.message();
    EXPECT_EQ(pair.check("b.msh", path), Code::ok) << pair.message();
    EXPECT_EQ(std::pair(pair.report.coordinate_digits, pair.report.elements_turned),
              std::pair(digits, turned));
    EXPECT_TRUE(pair.report.proven);
  }
}

TEST(Verify, AllowsNoMoreThanAConversionChanges) {
  const std::vector<std::array<const char*, 4>> cases{
      {"c.bdf", "1.12345678901235", "1.12345678901236", "coordinates differ"},
      {"c.inp", "1.1234567890123457", "1.123456789012346", "coordinates differ"},
      {"c.gr3", "\n2 3 4 2 3\n", "\n2 3 4 3 2\n", "elements differ"},
      {"c.gr3", "\n2 3 4 2 3\n", "\n2 3 1 2 3\n", "elements differ"},
      {"c.2dm", "E2L 1 4 1 3\n", "E2L 1 4 1 1\n", "elements differ"},
      {"c.mtx", "\n2 1\n", "\n4 1\n", "counts differ"}};
  for (const auto& [path, from, to, cause] : cases) {
    Pair pair(kAwkward);
    ASSERT_TRUE(convert(pair.workspace, pair.files, {{"b.msh"}, {path}}).ok()) << pair.message();
    pair.files.content[path] = edited(pair.files.content[path], from, to);
    EXPECT_EQ(pair.check("b.msh", path), Code::differs) << path << to;
    EXPECT_THAT(pair.message(), HasSubstr(cause));
  }
}

TEST(Verify, AcceptsAConversionThatKeepsAsManyRepeatsAsItDropsLines) {
  Pair pair(edited(edited(kAwkward, "4\n1 15 2 5 5 7\n", "3\n"), "4 2 2 2 2 7 3 4", "4 2 2 2 1 7 3 2"));
  ASSERT_TRUE(convert(pair.workspace, pair.files, {{"b.msh"}, {"c.gr3"}}).ok()) << pair.message();
  EXPECT_THAT(pair.warnings.text,
              AllOf(HasSubstr("copies kept: 1"), HasSubstr("such as node 3; such nodes: 1")));
  EXPECT_EQ(pair.check("b.msh", "c.gr3"), Code::ok) << pair.message();
}

TEST(Verify, HoldsTheFilesToTheirKeys) {
  const std::vector<std::tuple<const char*, const char*, Code, const char*>> cases{
      {"nodes", "3 5 4 2 1", Code::differs, "under the key"},
      {"elements", "3 2 1", Code::differs, "elements differ"},
      {"nodes", "3 5 4 1 3", Code::bad_input, "node 3 more than once"},
      {"nodes", "3 5 4 1 6", Code::bad_input, "nodes:1: the mesh has no node 6"},
      {"elements", "3 1", Code::bad_input, "lists 2 ids"}};
  for (const auto& [path, key, code, cause] : cases) {
    Pair pair;
    pair.files.content[path] = key;
    EXPECT_EQ(pair.check("a.msh", "b.msh", "nodes", "elements"), code);
    EXPECT_THAT(pair.message(), HasSubstr(cause));
  }
}

TEST(Verify, TellsMeshesApartByConnectivityAlone) {
  // A ring of six with a tail, and two rings of three with one, agree in their counts and degrees.
  Pair pair;
  pair.files.content = {{"ring.metis", "7\n1 2\n2 3\n3 4\n4 5\n5 6\n6 1\n1 7\n"},
                        {"turned.metis", "7\n3 1\n2 3\n3 4\n4 5\n5 6\n6 7\n7 2\n"},
                        {"rings.metis", "7\n1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n1 7\n"}};
  EXPECT_EQ(pair.check("ring.metis", "turned.metis"), Code::ok) << pair.message();
  EXPECT_FALSE(pair.report.proven);
  EXPECT_EQ(pair.check("ring.metis", "rings.metis"), Code::differs);
}

// Forty lines in rings of `length`, whose nodes lie at `places` points in turn.
std::string rings_of(int length, int places) {
  std::string nodes;
  std::string lines;
  for (int at = 0; at < 40; ++at) {
    const std::string id = std::to_string(at + 1);
    nodes += id + ' ' + std::to_string(at % places) + " 0 0\n";
    lines += id + " 1 0 " + id + ' ' + std::to_string(at / length * length + (at + 1) % length + 1) + '\n';
  }
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n40\n" + nodes + "$EndNodes\n$Elements\n40\n" + lines +
         "$EndElements\n";
}

TEST(Verify, ProvesNothingByCoordinatesThatDoNotTellNodesApart) {
  std::string key;
  for (int id = 1; id <= 40; ++id) key += std::to_string(id) + '\n';
  for (const int places : {1, 2, 20}) {
    Pair pair;
    pair.files.content = {{"one.msh", rings_of(40, places)}, {"two.msh", rings_of(20, places)}, {"key", key}};
    ASSERT_EQ(pair.check("one.msh", "two.msh"), Code::ok) << pair.message();
    EXPECT_FALSE(pair.report.proven) << places;
    ASSERT_EQ(pair.check("one.msh", "one.msh", "", "key"), Code::ok) << pair.message();
    EXPECT_TRUE(pair.report.proven);
    EXPECT_EQ(pair.check("one.msh", "two.msh", "", "key"), Code::differs);
  }
}

TEST(Verify, TellsCoincidentNodesApartByTheirElements) {
  Pair pair;
  pair.files.content = {{"seam.msh", rings_of(40, 39)}};
  ASSERT_EQ(pair.check("seam.msh", "seam.msh"), Code::ok) << pair.message();
  EXPECT_TRUE(pair.report.proven);
}

TEST(Verify, MatchesTwoShufflesOfAGridThatIsLargerThanItsArena) {
  for (const std::string extension : {".msh", ".metis"}) {
    Pair pair;
    const std::array paths{"1" + extension, "2" + extension, "3" + extension};
    const std::array<std::array<std::uint64_t, 3>, 3> sizes{{{120, 90}, {120, 90}, {90, 120}}};
    for (std::size_t at = 0; at < paths.size(); ++at) {
      GenerateReport report;
      ASSERT_TRUE(generate(pair.workspace, pair.files,
                           {GridShape::quadrilaterals, sizes[at], at, {paths[at]}}, report)
                      .ok());
    }
    EXPECT_EQ(pair.check(paths[0], paths[1]), Code::ok) << pair.message();
    EXPECT_EQ(pair.report.proven, extension == ".msh");
    EXPECT_EQ(pair.check(paths[0], paths[2]), Code::differs) << pair.message();
  }
}

using Records = std::vector<std::pair<std::uint64_t, std::string>>;

std::uint64_t digest_of(std::string_view head, const Records& records, bool binary = false) {
  Rig rig(Workspace::kLeastArena);
  const Place place{.file = "in", .line = binary ? 0U : 1U};
  rig.workspace.set_place(&place);
  ContentDigest digest(rig.workspace, {"in"});
  Output output(rig.workspace, digest);
  output.write(head);
  for (const auto& [key, bytes] : records) {
    output.begin_record(key);
    output.write(bytes);
  }
  output.flush();
  return digest.finish().sum;
}

TEST(ContentDigest, IgnoresOnlyPaddingAndTheOrderOfRecords) {
  const std::string padding(1000, ' ');
  const std::uint64_t digest = digest_of("a b\n", {{1, "1 23\n"}, {2, "4,5\n"}});
  EXPECT_EQ(digest, digest_of(" a\tb\r\n", {{2, "4 ,  5\r\n"}, {1, padding + "1" + padding + "23"}}));
  EXPECT_NE(digest, digest_of("a b\n", {{1, "12 3\n"}, {2, "4,5\n"}}));
  EXPECT_NE(digest, digest_of("a b\n", {{1, "1 23\n"}, {2, "4,,5\n"}}));
  EXPECT_NE(digest, digest_of("a b\n", {{2, "1 23\n"}, {1, "4,5\n"}}));
  EXPECT_NE(digest, digest_of("b a\n", {{1, "1 23\n"}, {2, "4,5\n"}}));
  EXPECT_NE(digest, digest_of("ab\n", {{1, "1 23\n"}, {2, "4,5\n"}}));
}

TEST(ContentDigest, SeesEveryByteOfBinaryData) {
  const std::string blanks(300, ' ');
  const std::uint64_t digest = digest_of(blanks, {{1, blanks}}, true);
  for (std::size_t at = 0; at < blanks.size(); ++at) {
    std::string changed = blanks;
    changed[at] = '\t';
    EXPECT_NE(digest, digest_of(changed, {{1, blanks}}, true));
    EXPECT_NE(digest, digest_of(blanks, {{1, changed}}, true));
  }
}

}  // namespace
}  // namespace rf::test
