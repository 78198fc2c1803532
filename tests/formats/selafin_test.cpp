// TELEMAC's Selafin files. tools/checks/selafin reads them with a reader that is not ours.

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "jobs/apply/apply.h"
#include "order/registry.h"
#include "support/conversions.h"

namespace rf::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

using Integers = std::vector<std::uint32_t>;
using Reals = std::vector<double>;

// A file with one variable. By default it is a square of two triangles.
struct File {
  [[nodiscard]] std::string number(std::uint64_t bits, std::size_t width) const {
    std::string bytes;
    for (; bytes.size() < width; bits >>= 8)
      bytes.insert(big_endian ? 0 : bytes.size(), 1, static_cast<char>(bits));
    return bytes;
  }
  [[nodiscard]] std::string record(const std::string& content) const {
    return number(content.size(), 4) + content + number(content.size(), 4);
  }
  [[nodiscard]] std::string integers(const Integers& values) const {
    std::string content;
    for (const std::uint32_t value : values) content += number(value, 4);
    return record(content);
  }
  [[nodiscard]] std::string reals(const Reals& values) const {
    std::string content;
    for (const double value : values) {
      content += is_double ? number(std::bit_cast<std::uint64_t>(value), 8)
                           : number(std::bit_cast<std::uint32_t>(static_cast<float>(value)), 4);
    }
    return record(content);
  }
  [[nodiscard]] std::string bytes() const {
    const Integers true_counts{low_word(elements.size() / corners), low_word(x.size()), corners, 1};
    std::string all = record(title) + integers({1, 0}) + record(name + std::string(32 - name.size(), ' ')) +
                      integers(parameters) + (parameters[9] != 0 ? integers({2020, 1, 2, 3, 4, 5}) : "") +
                      integers(counts.empty() ? true_counts : counts) + integers(elements) + integers(ranks) +
                      reals(x) + reals(y);
    for (std::size_t step = 0; step < steps.size(); ++step)
      all += reals({60.0 * static_cast<double>(step)}) + reals(steps[step]);
    return all;
  }

  bool big_endian = true;
  bool is_double = false;
  std::string title = std::string(80, 't');
  std::string name = "BOTTOM";
  Integers parameters{1, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  // Empty for the true ones.
  Integers counts = {};
  std::uint32_t corners = 3;
  Integers elements{1, 2, 3, 2, 4, 3};
  Integers ranks{1, 2, 4, 3};
  Reals x{0, 1, 0, 1};
  Reals y{0, 0, 1, 1};
  std::vector<Reals> steps{{1, 2, 3, 4}, {5, 6, 7, 8}};
};

File prisms() {
  return {.name = "ELEVATION Z",
          .parameters = {1, 0, 0, 0, 0, 0, 3, 0, 0, 0},
          .corners = 6,
          .elements = {1, 2, 3, 5, 6, 7, 2, 4, 3, 6, 8, 7, 5, 6, 7, 9, 10, 11, 6, 8, 7, 10, 12, 11},
          .ranks = {1, 2, 4, 3, 5, 6, 8, 7, 9, 10, 12, 11},
          .x = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1},
          .y = {0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1},
          .steps = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}}};
}

std::string reversed_bytes(const std::string& bytes) {
  return with_reversed({{"a.slf", bytes}}, "a.slf", "b.slf").at("b.slf");
}

std::string refusal(const std::string& bytes) { return refusal_of({{"a.slf", bytes}}, "a.slf"); }

std::string wall(int node, int rank) {
  return "2 2 2 0.0 0.0 0.0 0.0 2 0.0 0.0 0.0 " + std::to_string(node) + " " + std::to_string(rank) + "\n";
}

TEST(Selafin, MovesEveryArrayInAnyByteOrderAndPrecision) {
  for (const bool big_endian : {true, false}) {
    for (const bool is_double : {true, false}) {
      // IPARAM(8) is set in many whole meshes.
      File file{
          .big_endian = big_endian, .is_double = is_double, .parameters = {1, 0, 0, 0, 0, 0, 0, 4, 0, 1}};
      const std::string before = file.bytes();
      file.elements = {3, 1, 2, 4, 3, 2};
      file.ranks = {3, 4, 2, 1};
      file.x = {1, 0, 1, 0};
      file.y = {1, 1, 0, 0};
      file.steps = {{4, 3, 2, 1}, {8, 7, 6, 5}};
      EXPECT_EQ(reversed_bytes(before), file.bytes());
      EXPECT_EQ(reversed_bytes(before + "\n"), file.bytes() + "\n");
    }
  }
}

TEST(Selafin, KeepsPrismsInTheirPlanes) {
  File file = prisms();
  file.elements = {3, 1, 2, 7, 5, 6, 4, 3, 2, 8, 7, 6, 7, 5, 6, 11, 9, 10, 8, 7, 6, 12, 11, 10};
  file.ranks = {3, 4, 2, 1, 7, 8, 6, 5, 11, 12, 10, 9};
  file.x = {1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0};
  file.y = {1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0};
  file.steps = {{4, 3, 2, 1, 8, 7, 6, 5, 12, 11, 10, 9}};
  EXPECT_EQ(reversed_bytes(prisms().bytes()), file.bytes());
}

TEST(Selafin, TakesResultsBackByTheKeysOfThePlaneMesh) {
  for (const File& results : {File(), prisms()}) {
    Rig rig;
    rig.files.content = {
        {"new.slf", reversed_bytes(results.bytes())}, {"n", "4\n3\n2\n1\n"}, {"e", "2\n1\n"}};
    ApplyReport report;
    ASSERT_TRUE(apply(rig.workspace, rig.files, {{"new.slf"}, {"old.slf"}, "n", "e", true}, report).ok())
        << rig.message();
    EXPECT_EQ(rig.files.content.at("old.slf"), results.bytes());
  }
}

TEST(Selafin, MovesArraysThatDoNotFitInMemory) {
  constexpr std::uint32_t kNodes = 12'000;
  File strip{.is_double = true, .elements = {}, .ranks = {}, .x = {}, .y = {}};
  for (std::uint32_t node = 1; node <= kNodes; ++node) {
    if (node > 2) strip.elements.insert(strip.elements.end(), {node - 2, node - 1, node});
    strip.ranks.push_back(node);
    strip.x.push_back(node / 3.0);
    strip.y.push_back(node % 2);
  }
  strip.steps = {strip.x};
  Rig rig(std::size_t{96} << 10);
  rig.files.content = {{"a.slf", strip.bytes()}};
  RenumberRequest request;
  request.input.path = "a.slf";
  request.output.path = "b.slf";
  request.method = find_method("random");
  RenumberReport report;
  ASSERT_TRUE(renumber(rig.workspace, rig.files, request, report).ok()) << rig.message();
  EXPECT_NE(rig.files.content.at("b.slf"), strip.bytes());
  Rig judge;
  judge.files.content = rig.files.content;
  VerifyReport verdict;
  EXPECT_TRUE(verify(judge.workspace, judge.files, {{"a.slf"}, {"b.slf"}, {}, {}}, verdict).ok())
      << judge.message();
}

TEST(Selafin, TranslatesOnlyTheTwelfthColumnOfTheBoundaryFile) {
  const std::string conditions =
      "4 5 5 1.D0 0 0 0 2 0 0 0    1 1 # inflow 1\r\n\r\n2,2,2,0,0,0,0,2,0,0,0,2,2\r\n";
  EXPECT_EQ(with_reversed({{"a.slf", File().bytes()}, {"a.cli", conditions}}, "a.slf", "b.slf").at("b.cli"),
            "4 5 5 1.D0 0 0 0 2 0 0 0    4 1 # inflow 1\r\n\r\n2,2,2,0,0,0,0,2,0,0,0,3,2\r\n");
}

TEST(Selafin, RefusesOrWarnsOfABoundaryFileThatDoesNotFit) {
  const auto refusal_with = [](const std::string& line) {
    return refusal_of({{"a.slf", File().bytes()}, {"a.cli", wall(1, 1) + line}}, "a.slf");
  };
  EXPECT_EQ(refusal_with(wall(5, 2)), "a.cli:2: column 12 has \"5\", but the mesh has nodes 1 to 4");
  EXPECT_THAT(refusal_with("2 2 2 0 0 0 0 2 0 0 0 2\n"), HasSubstr("column 13 is missing"));
  EXPECT_THAT(refusal_with("2 2 2 2*0. 0 0 2 0 0 0 2 2 1\n"), HasSubstr("column 4 has"));

  Rig rig;
  rig.files.content = {{"a.slf", File().bytes()}, {"a.cli", wall(1, 1)}};
  ScannedFile scanned;
  ASSERT_TRUE(scan_text(rig, "a.slf", scanned).ok());
  EXPECT_THAT(rig.warnings.text, HasSubstr("a.cli lists 1 boundary nodes, but a.slf marks 4"));
}

TEST(Selafin, VerifySeesAChangedValueRankOrCondition) {
  const auto verdict = [](const File& file, const std::string& conditions) {
    Rig rig;
    rig.files.content = {
        {"a.slf", File().bytes()}, {"a.cli", wall(1, 1)}, {"b.slf", file.bytes()}, {"b.cli", conditions}};
    VerifyReport report;
    return verify(rig.workspace, rig.files, {{"a.slf"}, {"b.slf"}, {}, {}}, report).code();
  };
  EXPECT_EQ(verdict({}, wall(1, 1)), Code::ok);
  EXPECT_EQ(verdict({}, wall(2, 1)), Code::differs);
  EXPECT_EQ(verdict({.ranks = {2, 1, 4, 3}}, wall(1, 1)), Code::differs);
  EXPECT_EQ(verdict({.steps = {{1, 2, 3, 4}, {5, 6, 8, 7}}}, wall(1, 1)), Code::differs);
}

TEST(Selafin, RefusesWhatIsNoWholeMesh) {
  EXPECT_THAT(refusal(File{.parameters = {1, 0, 0, 0, 0, 0, 0, 4, 2, 0}}.bytes()),
              HasSubstr("one part of a split mesh"));
  EXPECT_THAT(refusal(File{.corners = 2}.bytes()), HasSubstr("2 nodes each"));
  EXPECT_THAT(refusal(File{.elements = {1, 2, 3, 2, 5, 3}}.bytes()), HasSubstr("element 2 has node 5"));
  File file = prisms();
  file.elements[15] = 12;
  EXPECT_THAT(refusal(file.bytes()), HasSubstr("prism 3 does not stand over triangle 1"));
  file.elements[15] = 13;
  EXPECT_THAT(refusal(file.bytes()), HasSubstr("prism 3 does not stand over triangle 1"));
  file.parameters[6] = 5;
  EXPECT_THAT(refusal(file.bytes()), HasSubstr("do not make up 5 equal planes"));
}

TEST(Selafin, RefusesCutFilesAndFalseCounts) {
  const std::string whole = File().bytes();
  EXPECT_THAT(refusal(whole.substr(0, whole.size() - 6)),
              AllOf(StartsWith("a.slf"), HasSubstr("cut off"), HasSubstr("a variable's values")));
  EXPECT_THAT(refusal(whole + std::string(1, '\0')), HasSubstr("cut off"));
  EXPECT_THAT(refusal(whole.substr(0, whole.size() - 1) + "x"), HasSubstr("damaged"));
  EXPECT_THAT(refusal(File{.counts = {2'000'000'000, 4, 3, 1}}.bytes()), HasSubstr("but states 24"));
  EXPECT_THAT(refusal(File{.counts = {2, 2'000'000'000, 3, 1}}.bytes()), HasSubstr("but states 16"));
  // The lengths that these counts call for wrap around to the stated ones.
  EXPECT_THAT(refusal(File{.counts = {2, (1U << 30) + 4, 3, 1}}.bytes()), HasSubstr("cut off"));
  EXPECT_THAT(refusal(File{.counts = {2, ~0U, 3, 1}}.bytes()), HasSubstr("negative"));
}

TEST(Selafin, MovesTheNodesOfQuadrilateralsUnlessTheyStandForASpectrum) {
  File file{.corners = 4, .elements = {1, 2, 4, 3}};
  EXPECT_THAT(reversed_bytes(file.bytes()), HasSubstr(file.integers({4, 3, 1, 2})));
  file.name = "F01 PT2D000002";
  Rig rig;
  rig.files.content = {{"a.slf", file.bytes()}};
  ScannedFile scanned;
  ASSERT_TRUE(scan_text(rig, "a.slf", scanned).ok());
  EXPECT_THAT(scanned.rules.bar_to_node_order, HasSubstr("spectra"));
}

TEST(Selafin, ConvertsWithItsHeightsAndEveryStep) {
  const Converted flat = converted(File().bytes(), "gmsh");
  EXPECT_EQ(gmsh_section(flat.text, "Nodes"), "4\n1 0 0 1\n2 1 0 2\n3 0 1 3\n4 1 1 4\n");
  EXPECT_THAT(flat.text, HasSubstr("\"BOTTOM\"\n1\n60\n3\n1\n1\n4\n1 5\n2 6\n3 7\n4 8\n"));
  EXPECT_THAT(flat.warnings, HasSubstr("the boundary ranks"));
  const std::string solid = converted(prisms().bytes(), "gmsh").text;
  EXPECT_THAT(solid, AllOf(HasSubstr("\n12 1 1 12\n$EndNodes"), HasSubstr(" 6 8 7 10 12 11\n$EndElements")));
}

// The file that these triangles become, on a grid of 4 by 4 nodes. `conditions` gets its .cli file.
Converted written(const std::vector<std::string>& triangles, std::string& conditions) {
  std::string text = "MESH2D\n";
  // The south-west corner is the last node.
  for (int at = 0; at < 16; ++at) {
    text += "ND " + std::to_string(at + 1) + " " + std::to_string(3 - at % 4) + " " +
            std::to_string(3 - at / 4) + " 0\n";
  }
  for (std::size_t at = 0; at < triangles.size(); ++at)
    text += "E3T " + std::to_string(at + 1) + " " + triangles[at] + " 0\n";
  Rig rig;
  rig.files.content = {{"a.2dm", text}};
  EXPECT_TRUE(convert(rig.workspace, rig.files, {{"a.2dm"}, {"b.slf"}}).ok()) << rig.message();
  conditions = rig.files.content["b.cli"];
  return {rig.files.content["b.slf"], rig.warnings.text};
}

TEST(Selafin, WritesTheOuterBoundaryCounterclockwiseAndAnIslandClockwise) {
  std::vector<std::string> ring;
  for (const int node : {1, 2, 3, 5, 7, 9, 10, 11}) {
    // One of each pair is clockwise.
    for (const int corner : {node + 1, node + 4})
      ring.push_back(std::to_string(node) + " " + std::to_string(corner) + " " + std::to_string(node + 5));
  }
  std::string conditions;
  const Converted file = written(ring, conditions);
  std::string expected;
  int rank = 0;
  for (const int node : {16, 15, 14, 13, 9, 5, 1, 2, 3, 4, 8, 12, 7, 6, 10, 11})
    expected += wall(node, ++rank);
  EXPECT_EQ(conditions, expected);
  EXPECT_THAT(file.text, HasSubstr(File().integers({7, 8, 9, 10, 6, 14, 13, 11, 5, 15, 16, 12, 4, 3, 2, 1})));
  EXPECT_THAT(file.warnings, AllOf(HasSubstr("a wall"), Not(HasSubstr("no element uses"))));
}

TEST(Selafin, WritesNoBoundaryThatTouchesItself) {
  std::string conditions;
  const Converted file = written({"1 2 6", "6 7 11"}, conditions);
  EXPECT_EQ(conditions, "");
  EXPECT_THAT(file.text, HasSubstr(File().integers(Integers(16, 0))));
  EXPECT_THAT(file.warnings, AllOf(HasSubstr("at node 6, so IPOBO is all 0"), HasSubstr("such nodes: 11")));
}

}  // namespace
}  // namespace rf::test
