// Medit files. Every expected output is worked out from the format, not recorded.

#include <bit>
#include <sstream>

#include "support/texts.h"

namespace rf::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string head() { return "MeshVersionFormatted 2\nDimension\n2\n"; }

// Ridges and RequiredTriangles come before the sections that they point into.
Texts square() {
  return {{"a.mesh", head() + "Ridges 2\n1\n2\nRequiredTriangles 1\n2\n"
                              "Vertices\n4\n0 0 1\n1.0 0 2 # right\n1 1e0 3\n0 1 4\n"
                              "Triangles\n2\n1 2 3 5\n1 3 4 6\nEdges\n3\n1 2 7\n2 3 8\n3 4 9\n"
                              "Corners 1\n2\nNormals 1\n0 1\nNormalAtVertices 1\n4 1\n"
                              "PeriodicVertices 1\n1 2\nEnd\n"},
          {"a.sol", head() + "SolAtVertices\n4\n2 1 2\n.1 1 1\n.2 2 2\n.3 3 3\n.4 4 4\n"
                             "SolAtEdges\n3\n1 1\n70\n80\n90\nEnd\n"}};
}

std::string replaced(std::string text, const std::string& old_text, const std::string& new_text) {
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

Texts changed(const std::string& name, const std::string& old_text, const std::string& new_text) {
  Texts texts = square();
  texts[name] = replaced(texts[name], old_text, new_text);
  return texts;
}

TEST(Medit, CountsPositionsWithinEachSection) {
  Texts texts = with_reversed(square(), "a.mesh", "b.mesh");
  EXPECT_EQ(texts["b.mesh"], head() +
                                 "Ridges 2\n3\n2\nRequiredTriangles 1\n1\n"
                                 "Vertices\n4\n0 1 4\n1 1e0 3\n1.0 0 2 # right\n0 0 1\n"
                                 "Triangles\n2\n4 2 1 6\n4 3 2 5\nEdges\n3\n2 1 9\n3 2 8\n4 3 7\n"
                                 "Corners 1\n3\nNormals 1\n0 1\nNormalAtVertices 1\n1 1\n"
                                 "PeriodicVertices 1\n4 3\nEnd\n");
  EXPECT_EQ(texts["b.sol"], head() +
                                "SolAtVertices\n4\n2 1 2\n.4 4 4\n.3 3 3\n.2 2 2\n.1 1 1\n"
                                "SolAtEdges\n3\n1 1\n90\n80\n70\nEnd\n");
}

TEST(Medit, TakesTokensHoweverTheyAreLaidOut) {
  const std::string start = "\r\n# caf\xE9\r\nmeshversionformatted 1 DIMENSION 2\r\nIdentifier \"a # b\"\r\n";
  Texts texts =
      with_reversed({{"a.mesh", "\xEF\xBB\xBF" + start +
                                    "vertices 3 0 0 1\t1 0\r\n2\r\n\r\n0 1 3\r\nEdges 2 1 2 0\r\n2 3 0"}},
                    "a.mesh", "b.mesh");
  EXPECT_EQ(texts["b.mesh"], start + "vertices 3 \r\n0 1 3\r\n1 0\r\n2\r\n0 0 1\tEdges 2 2 1 0\r\n3 2 0\r\n");
}

// The last section of the renumbered square's .mesh or .sol, when `section` is added there.
std::string reversed_section(const std::string& extension, const std::string& section) {
  const std::string text =
      with_reversed(changed("a" + extension, "End", section + "\nEnd"), "a.mesh", "b.mesh")["b" + extension];
  const std::size_t start = text.rfind(section.substr(0, section.find_first_of(" \n")));
  return text.substr(start, text.size() - start - std::string("\nEnd\n").size());
}

TEST(Medit, CopiesSectionsWithoutIds) {
  for (const std::string section :
       {"CFL\n 2.5E-004", "Model 11001", "Nvar 4", "Residu 1 2 3 4", "FloatingPointPrecision 64",
        "Comments 3\nVertices 1\n\n# 2", "ReferenceStrings\n1\n62 1 Time 1", "EdgesReferenceElement 0 1",
        "TrianglesP1Ordering 3\n1 0 0\n0 1 0\n0 0 1", "HOSolAtEdgesP1NodesPositions 2\n1 0\n0 1"}) {
    EXPECT_EQ(reversed_section(".sol", section), section);
  }
}

TEST(Medit, TranslatesTheSectionsOfMmgBamgAndLibMeshb) {
  for (const auto& [before, after] :
       Texts{{"hVertices\n.1\n.2\n.3\n.4", "hVertices\n.4\n.3\n.2\n.1"},
             {"MetricVertices\n1 0 1\n2 0 2\n3 0 3\n4 0 4", "MetricVertices\n4 0 4\n3 0 3\n2 0 2\n1 0 1"},
             {"Corners 2 1 0", "Corners 2 4 0"},
             {"ParallelEdges 1 1", "ParallelEdges 1 3"},
             {"TangentAtEdges 1 3 1 .5 .5", "TangentAtEdges 1 1 1 .5 .5"},
             {"VerticesOnGeometricEdges 1 1 2 .5 0", "VerticesOnGeometricEdges 1 4 2 .5 0"},
             {"TrianglesOnGeometricTriangles 1 1 1", "TrianglesOnGeometricTriangles 1 2 1"},
             {"SubDomain 2\n2 1 1 1\n3 1 1 1", "SubDomain 2\n2 3 1 1\n3 2 1 1"},
             {"HOSolAtTrianglesP1\n2\n1 1\n1 3\n1 2 3\n4 5 6",
              "HOSolAtTrianglesP1\n2\n1 1\n1 3\n4 5 6\n1 2 3"}}) {
    EXPECT_EQ(reversed_section(".mesh", before), after);
  }
}

TEST(Medit, AnUnknownKeywordIsCopiedOnlyIfItsValuesCannotDependOnTheNumbering) {
  for (const std::string section :
       {"Mach 0.8", "Step 12", "Flag", "Solver \"a 1\"", "Angles .1 .2 .3 .4 .5", "Gauge 5 .1 .2 .3 .4 .5"}) {
    EXPECT_EQ(reversed_section(".sol", section), section);
    Rig rig;
    rig.files.content = changed("a.sol", "End", section + "\nEnd");
    ScannedFile scanned;
    ASSERT_TRUE(scan_text(rig, "a.mesh", scanned).ok());
    EXPECT_THAT(rig.warnings.text, AllOf(HasSubstr("a.sol:17: the keyword"), HasSubstr("it is copied")));
  }
  for (const auto& [section, cause] : Texts{{"Probes 1 3", "hold ids"},
                                            {"Loads .5 3", "hold ids"},
                                            {"Sizes .1 .2 .3 .4", "belong to vertices"},
                                            {"Flow .1 .2 .3 .4 .5 .6 .7 .8", "belong to vertices"},
                                            {"Areas 2 .1 .2", "belong to vertices or elements"}}) {
    EXPECT_THAT(refusal_of(changed("a.sol", "End", section + "\nEnd"), "a.mesh"),
                AllOf(HasSubstr("a.sol:17: "), HasSubstr(cause)));
  }
}

TEST(Medit, ACommentLineDoesNotJoinARowThatMovesBeforeIt) {
  const std::string start = head() + "Vertices 2\n";
  EXPECT_EQ(with_reversed({{"a.mesh", start + "0 0 1 1 0 2\n# none\nEnd\n"}}, "a.mesh", "b.mesh")["b.mesh"],
            start + "1 0 2\n0 0 1 \n# none\nEnd\n");
}

TEST(Medit, ReadsAMeshOfOneDimension) {
  const std::string start = "MeshVersionFormatted 2\nDimension 1\n";
  Texts texts = with_reversed({{"a.mesh", start + "Vertices 3\n.5 7\n2 8\n9 9\nEdges 2\n1 2 1\n2 3 2\nEnd\n"},
                               {"a.sol", start + "SolAtVertices 3\n1 2\n10\n20\n30\nEnd\n"}},
                              "a.mesh", "b.mesh");
  EXPECT_EQ(texts["b.mesh"], start + "Vertices 3\n9 9\n2 8\n.5 7\nEdges 2\n2 1 2\n3 2 1\nEnd\n");
  EXPECT_EQ(texts["b.sol"], start + "SolAtVertices 3\n1 2\n30\n20\n10\nEnd\n");
}

TEST(Medit, PeriodicVerticesAreCouplings) {
  Rig rig;
  rig.files.content = square();
  ScannedFile scanned;
  ASSERT_TRUE(scan_text(rig, "a.mesh", scanned).ok()) << rig.message();
  EXPECT_EQ(rig.records(scanned.mesh.couplings), (Rows{{5, 0, 1}}));
  EXPECT_FALSE(scanned.rules.holds_element_order);
}

TEST(Medit, VerifyCatchesEachKindOfChange) {
  for (Texts other :
       {changed("a.mesh", "Corners 1\n2", "Corners 1\n3"), changed("a.mesh", "Ridges 2\n1", "Ridges 2\n3"),
        changed("a.mesh", "1 3 4 6", "3 1 4 6"), changed("a.mesh", "1 1e0", "1 2e0"),
        changed("a.mesh", "0 1 4", "0 1 5"), changed("a.sol", ".3 3", ".3 4"),
        changed("a.sol", "70\n80", "80\n70")}) {
    Rig rig(std::size_t{1} << 20);
    rig.files.content = square();
    rig.files.content["b.mesh"] = other["a.mesh"];
    rig.files.content["b.sol"] = other["a.sol"];
    VerifyReport report;
    EXPECT_EQ(verify(rig.workspace, rig.files, {{"a.mesh"}, {"b.mesh"}, {}, {}}, report).code(),
              Code::differs);
  }
}

TEST(Medit, RefusesWithPlaceAndCause) {
  const auto refusal = [](const std::string& name, const std::string& old_text, const std::string& new_text) {
    return refusal_of(changed(name, old_text, new_text), "a.mesh");
  };
  EXPECT_THAT(refusal("a.mesh", "Ridges", "Ripples"), AllOf(HasSubstr("a.mesh:4"), HasSubstr("Ripples")));
  EXPECT_THAT(refusal("a.mesh", "Ridges 2\n1", "Ridges 2\n4"),
              AllOf(HasSubstr("a.mesh:5"), HasSubstr("4 of the 3 Edges")));
  EXPECT_THAT(refusal("a.mesh", "Ridges 2", "Ridges 1"), HasSubstr("longer than its count"));
  EXPECT_THAT(refusal("a.mesh", "Ridges 2", "Ridges 1000000000000000000"), HasSubstr("limits"));
  EXPECT_THAT(refusal("a.mesh", "1 3 4 6", "1 3 5 6"), AllOf(HasSubstr("a.mesh:18"), HasSubstr("node 5")));
  EXPECT_THAT(refusal("a.mesh", "End", "Edges 1 1 2 0"), HasSubstr("second section"));
  EXPECT_THAT(refusal("a.mesh", "1 2\nEnd", "1"), HasSubstr("ends before"));
  EXPECT_THAT(refusal("a.mesh", "Dimension\n2", ""), HasSubstr("needs a Dimension"));
  EXPECT_THAT(refusal("a.sol", "3\n1 1\n70", "2\n1 1"), AllOf(HasSubstr("a.sol:12"), HasSubstr("3 Edges")));
  EXPECT_THAT(refusal_of(square(), "a.sol"), HasSubstr("name the .mesh"));
  EXPECT_THAT(refusal_of({{"a.mesh", "MFEM mesh v1.0\n"}}, "a.mesh"), HasSubstr("MFEM"));
}

std::string ten_nodes(const std::string& keyword) {
  std::string text = "MeshVersionFormatted 2\n\nDimension\n3\n\nVertices\n10\n";
  for (int node = 0; node < 10; ++node) text += std::to_string(node) + " 0 1 0\n";
  return text + "\n" + keyword + "\n1\n1 2 3 4 5 6 7 8 9 10 7\n\nEnd\n";
}

TEST(Medit, ConvertsBothWaysInGmshsNodeOrder) {
  Rig rig;
  rig.files.content["a.mesh"] = ten_nodes("TetrahedraP2");
  ASSERT_TRUE(convert(rig.workspace, rig.files, {{"a.mesh"}, {"b.msh"}}).ok()) << rig.message();
  EXPECT_THAT(rig.files.content["b.msh"], HasSubstr(" 1 2 3 4 5 6 7 8 10 9"));
  ASSERT_TRUE(convert(rig.workspace, rig.files, {{"b.msh"}, {"c.mesh"}}).ok()) << rig.message();
  EXPECT_EQ(rig.files.content["c.mesh"], rig.files.content["a.mesh"]);
}

TEST(Medit, DoesNotConvertAnElementWhoseNodeOrderItCannotMap) {
  for (const std::string& text : {ten_nodes("TrianglesP3"), replaced(ten_nodes("TetrahedraP2"), "End",
                                                                     "TetrahedraP2Ordering 1 0 2 0 0")}) {
    Rig rig;
    rig.files.content["a.mesh"] = text;
    EXPECT_EQ(convert(rig.workspace, rig.files, {{"a.mesh"}, {"b.msh"}}).code(), Code::bad_input);
    EXPECT_THAT(rig.message(), HasSubstr("no type for element 1"));
  }
}

// Spells out a binary file. In `sections`, "@4" is the keyword of that code, "s3" an integer of four bytes, a
// number with a point a real, and "f1.5" a float. Any other is an integer of the version's width.
std::string binary(const std::string& sections, int version = 2, bool big_endian = false) {
  const auto bytes_of = [&](std::uint64_t bits, std::size_t width) {
    std::string bytes;
    for (; bytes.size() < width; bits >>= 8) bytes += static_cast<char>(bits);
    if (big_endian) std::ranges::reverse(bytes);
    return bytes;
  };
  const auto integer = [](const std::string& text) { return static_cast<std::uint64_t>(std::stoll(text)); };
  const std::size_t offset_bytes = version >= 3 ? 8 : 4;
  std::string file = bytes_of(1, 4) + bytes_of(static_cast<std::uint64_t>(version), 4);
  std::size_t open_offset = 0;
  std::istringstream words(sections + " @54");
  for (std::string word; words >> word;) {
    if (word[0] == '@') {
      if (open_offset != 0) file.replace(open_offset, offset_bytes, bytes_of(file.size(), offset_bytes));
      open_offset = file.size() + 4;
      file += bytes_of(integer(word.substr(1)), 4) + bytes_of(0, offset_bytes);
    } else if (word[0] == 's') {
      file += bytes_of(integer(word.substr(1)), 4);
    } else if (word.find('.') == std::string::npos) {
      file += bytes_of(integer(word), version == 4 ? 8 : 4);
    } else if (version == 1 || word[0] == 'f') {
      file += bytes_of(std::bit_cast<std::uint32_t>(std::stof(word.substr(word[0] == 'f' ? 1 : 0))), 4);
    } else {
      file += bytes_of(std::bit_cast<std::uint64_t>(std::stod(word)), 8);
    }
  }
  return file;
}

std::string plane() { return "@3 s2 @4 4 0. 0. 1 1. 0. 2 1. 1. 3 0. 1. -4 @6 2 1 2 3 5 1 3 4 -6 "; }
std::string reversed_plane() { return "@3 s2 @4 4 0. 1. -4 1. 1. 3 1. 0. 2 0. 0. 1 @6 2 4 2 1 -6 4 3 2 5 "; }

TEST(BinaryMedit, KeepsItsVersionAndByteOrder) {
  // Edges, Ridges, Corners, Normals, VerticesOnGeometricEdges, Time, ByteFlow and TrianglesP1Ordering.
  const std::string before = "@5 3 1 2 7 2 3 8 3 4 9 @14 1 1 @13 1 2 @60 1 0. 1. @41 1 1 2 .1 .2 ";
  const std::string after = "@5 3 2 1 9 3 2 8 4 3 7 @14 1 3 @13 1 3 @60 1 0. 1. @41 1 4 2 .1 .2 ";
  const std::string fixed = "@78 .3 @126 8 s1 s2 @143 3 1 0 0 0 1 0 0 0 1";
  const std::string values = "@3 s2 @62 4 s1 s2 .1 1. .2 2. .3 3. .4 4. @107 2 s1 s1 s0 s1 5. 6.";
  const std::string moved = "@3 s2 @62 4 s1 s2 .4 4. .3 3. .2 2. .1 1. @107 2 s1 s1 s0 s1 6. 5.";
  for (const int version : {1, 2, 3, 4}) {
    for (const bool big_endian : {false, true}) {
      Texts texts = with_reversed({{"a.meshb", binary(plane() + before + fixed, version, big_endian)},
                                   {"a.solb", binary(values, 5 - version, !big_endian)}},
                                  "a.meshb", "b.meshb");
      EXPECT_EQ(texts["b.meshb"], binary(reversed_plane() + after + fixed, version, big_endian)) << version;
      EXPECT_EQ(texts["b.solb"], binary(moved, 5 - version, !big_endian)) << version;
    }
  }
}

TEST(BinaryMedit, FollowsAStatedPrecision) {
  EXPECT_EQ(with_reversed({{"a.meshb", binary(plane() + "@155 32 @64 2 s1 s1 f.1 f.2")}}, "a.meshb",
                          "b.meshb")["b.meshb"],
            binary(reversed_plane() + "@155 32 @64 2 s1 s1 f.2 f.1"));
}

TEST(BinaryMedit, ASolutionInEitherEncodingIsCarriedUnlessItHasAMeshOfItsOwn) {
  const Texts texts{{"a.mesh", square()["a.mesh"]},
                    {"a.meshb", binary(plane())},
                    {"a.sol", head() + "SolAtTriangles 2 1 1\n5\n6\nEnd\n"},
                    {"a.solb", binary("@3 s2 @64 2 s1 s1 5. 6.")}};
  for (const auto& [own, other] : {std::pair<std::string, std::string>("", "b"), {"b", ""}}) {
    EXPECT_FALSE(with_reversed(texts, "a.mesh" + own, "b.mesh" + own).contains("b.sol" + other));
    Texts alone = texts;
    alone.erase("a.mesh" + other);
    alone = with_reversed(alone, "a.mesh" + own, "b.mesh" + own);
    EXPECT_EQ(alone["b.sol"], head() + "SolAtTriangles 2 1 1\n6\n5\nEnd\n");
    EXPECT_EQ(alone["b.solb"], binary("@3 s2 @64 2 s1 s1 6. 5."));
  }
}

TEST(BinaryMedit, TakesAnEndWithoutAnOffsetAndAnUnknownKeywordOfOneValue) {
  const auto shortened = [](const std::string& file) { return file.substr(0, file.size() - 4); };
  EXPECT_EQ(
      with_reversed({{"a.meshb", shortened(binary(plane() + "@999 7"))}}, "a.meshb", "b.meshb")["b.meshb"],
      shortened(binary(reversed_plane() + "@999 7")));
}

TEST(BinaryMedit, RefusesWithPlaceAndCause) {
  const std::string whole = binary(plane());
  for (const auto& [file, cause] :
       Texts{{binary(plane() + "@999 1 3"), "code 999"},
             {binary(plane() + "@70 4 1 2 3 4"), "ISolAtVertices"},
             {binary(plane() + "@13 1 -2"), "expected a vertex number in Corners, but found -2"},
             {binary(plane() + "@13 1 5"), "node 5"},
             {binary(plane() + "@13 1 2 3"), "Corners is longer than its count says"},
             {binary("@3 s2 @4 2000000000 0. 0. 1"), "Vertices is shorter than its count says"},
             {binary("@3 s2 @4 4294967297 0. 0. 1", 4), "the number of rows is 4294967297"},
             {binary(plane(), 5), "a version from 1 to 4"},
             {replaced(whole, std::string("\x14\0\0\0", 4), std::string("\x08\0\0\0", 4)), "not after it"},
             {whole.substr(0, whole.size() - 8), "ends where a keyword should be"},
             {whole.substr(0, whole.size() - 9), "ends within Triangles"}}) {
    EXPECT_THAT(refusal_of({{"a.meshb", file}}, "a.meshb"),
                AllOf(HasSubstr("a.meshb"), HasSubstr("byte"), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal_of({{"a.meshb", whole}, {"a.solb", binary("@3 s2 @62 1 s1 s1 .5")}}, "a.meshb"),
              AllOf(HasSubstr("a.solb"), HasSubstr("the mesh has 4 Vertices")));
  EXPECT_THAT(refusal_of({{"a.solb", binary("@3 s2 @62 1 s1 s1 .5")}}, "a.solb"),
              HasSubstr("name the .meshb"));
}

TEST(BinaryMedit, ConvertsBothWays) {
  Rig rig;
  rig.files.content["a.mesh"] = ten_nodes("TetrahedraP2");
  ASSERT_TRUE(convert(rig.workspace, rig.files, {{"a.mesh"}, {"b.meshb"}}).ok()) << rig.message();
  std::string sections = "@3 s3 @4 10 ";
  for (int node = 0; node < 10; ++node) sections += std::to_string(node) + ". 0. 1. 0 ";
  EXPECT_EQ(rig.files.content["b.meshb"], binary(sections + "@30 1 1 2 3 4 5 6 7 8 9 10 7"));
  ASSERT_TRUE(convert(rig.workspace, rig.files, {{"b.meshb"}, {"c.mesh"}}).ok()) << rig.message();
  EXPECT_EQ(rig.files.content["c.mesh"], rig.files.content["a.mesh"]);
}

}  // namespace
}  // namespace rf::test
