// Input that is cut off, or past one of the limits in docs/limits.md.

#include <filesystem>
#include <fstream>
#include <sstream>

#include "formats/engine/input.h"
#include "formats/text/text_parts.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "support/texts.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;

// The plain build cuts at every byte. Under the sanitizers that would take minutes.
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t kSampleStride = 7;
#else
constexpr std::size_t kSampleStride = 1;
#endif

std::string content_of(const fs::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

// Whether the file is accepted, when `cut`, which is that file or a companion, has lost its end. If so, it
// must renumber and verify; if not, the message must blame the right file.
bool survives(const Texts& texts, const fs::path& name, const std::string& cut) {
  // Writing LZMA takes over 1 MiB.
  Rig rig(std::size_t{2} << 20);
  rig.files.content = texts;
  const std::string from = name;
  const std::string to = "out" + name.extension().string();
  RenumberRequest request;
  request.input.path = from;
  request.output.path = to;
  request.method = find_method("random");
  request.node_key_path = "nodes.key";
  RenumberReport report;
  if (const Status status = renumber(rig.workspace, rig.files, request, report); !status.ok()) {
    EXPECT_EQ(status.code(), Code::bad_input) << rig.message();
    // A shorter companion may be sound, and leave a reference in the main file dangling.
    EXPECT_THAT(rig.message(), testing::AnyOf(HasSubstr(cut), HasSubstr(from)));
    return false;
  }
  VerifyReport verdict;
  EXPECT_TRUE(verify(rig.workspace, rig.files, {{from}, {to}, "nodes.key", {}}, verdict).ok())
      << rig.message();
  return true;
}

// Every section of these formats has a closing mark or a checksum, so we know which cuts can be valid.
bool may_end_with(std::string_view format, std::string_view stump) {
  if (format == "record" || format == "exodus") return false;
  stump = stump.substr(0, stump.find_last_not_of(" \r\n") + 1);
  if (format == "vtu") return stump.ends_with("</VTKFile>");
  return format != "gmsh" || starts_with_letters(stump.substr(stump.rfind('\n') + 1), "$End");
}

void cut_each_file(Texts texts, const fs::path& name, std::string_view format, std::size_t stride) {
  ASSERT_TRUE(survives(texts, name, name)) << name;
  for (auto& [cut, text] : texts) {
    const std::string whole = text;
    for (std::size_t size = 0; size < whole.size(); size += stride) {
      SCOPED_TRACE(cut + " cut to " + std::to_string(size) + " bytes");
      text = whole.substr(0, size);
      EXPECT_TRUE(!survives(texts, name, cut) || may_end_with(format, text));
    }
    text = whole;
  }
}

// Files of one stem belong together: a main file, and its companions or includes.
std::map<std::string, Texts> samples_of(const Format& format) {
  std::map<std::string, Texts> samples;
  for (const fs::path& path : fs::directory_iterator(fs::path(REFRONT_FIXTURES) / "samples" / format.name)) {
    // A grid's companions have longer names.
    const std::string stem = path.stem();
    samples[format.name == "gr3" ? std::string(before(stem, '.')) : stem][path.filename()] = content_of(path);
  }
  return samples;
}

TEST(Truncation, OfEverySampleIsRefusedOrValid) {
  for (const Format* format : all_formats()) {
    const auto samples = samples_of(*format);
    EXPECT_FALSE(samples.empty()) << format->name;
    for (const auto& sample : samples) {
      const auto* extension = std::ranges::find_if(format->extensions, [&](std::string_view own) {
        return sample.second.contains(sample.first + std::string(own));
      });
      ASSERT_NE(extension, format->extensions.end()) << sample.first;
      cut_each_file(sample.second, sample.first + std::string(*extension), format->name, kSampleStride);
    }
  }
}

TEST(Truncation, OfALargeFileIsRefused) {
  cut_each_file({{"wrench.msh", content_of(REFRONT_FIXTURES "/wrench.msh")}}, "wrench.msh", "gmsh", 1009);
}

// The message or warnings for a sample whose file `cut` ends just before `lost`.
std::string complaint_at(std::string_view format, const fs::path& name, const std::string& cut,
                         std::string_view lost) {
  Rig rig;
  rig.files.content = samples_of(*find_format(format)).at(name.stem());
  std::string& text = rig.files.content.at(cut);
  text.erase(text.find(lost));
  ScannedFile scanned;
  return scan_text(rig, name.native(), scanned).ok() ? "warning: " + rig.warnings.text : rig.message();
}

TEST(Truncation, IsRefusedWhereTheMeshWouldStillRead) {
  EXPECT_THAT(complaint_at("inp", "parts.inp", "parts.inp", "*End Part"), EndsWith("expected *END PART"));
  EXPECT_THAT(complaint_at("inp", "parts.inp", "parts.inp", "*End Ins"), EndsWith("expected *END INSTANCE"));
  EXPECT_THAT(complaint_at("inp", "parts.inp", "parts.inp", "*End Ass"), EndsWith("expected *END ASSEMBLY"));
  EXPECT_THAT(complaint_at("medit", "square.mesh", "square.sol", "Mesh"), EndsWith("the file is empty"));
  EXPECT_THAT(complaint_at("triangle", "square.ele", "square.poly", "1 0.5"), HasSubstr("a region"));
  EXPECT_THAT(complaint_at("triangle", "square.ele", "square.poly", " 7 0.1"), EndsWith("the line ends"));
}

TEST(Truncation, DrawsAWarningWhereOnlyTheLastMarkIsMissing) {
  const auto warning = AllOf(testing::StartsWith("warning: "), HasSubstr("may be cut off"));
  EXPECT_THAT(complaint_at("inp", "flat.inp", "flat.inp", "*Cload"), warning);
  EXPECT_THAT(complaint_at("nastran", "deck.bdf", "deck.bdf", "FORCE"), warning);
  EXPECT_THAT(complaint_at("medit", "square.mesh", "square.mesh", "Corners"), warning);
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- != 0) all += text;
  return all;
}

// "ok", or the refusal. A large file gets room enough that it meets the limit before the cap.
std::string answer_to(const Texts& texts, const std::string& name) {
  Rig rig(texts.at(name).size() > 100'000 ? 4 * Input::kLongestLine : std::size_t{8} << 20);
  rig.files.content = texts;
  ScannedFile scanned;
  const Status status = scan_text(rig, name, scanned);
  if (status.ok()) return "ok";
  EXPECT_EQ(status.code(), Code::bad_input) << rig.message();
  return rig.message();
}

std::string answer_to(const std::string& name, const std::string& text) {
  return answer_to({{name, text}}, name);
}

std::string gmsh_point(const std::string& id) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n" + id +
         " 0 0 0\n$EndNodes\n$Elements\n1\n1 15 0 " + id + "\n$EndElements\n";
}

TEST(Limits, OfIds) {
  EXPECT_EQ(answer_to("a.msh", gmsh_point("18446744073709551615")), "ok");
  EXPECT_THAT(answer_to("a.msh", gmsh_point("18446744073709551616")),
              AllOf(HasSubstr("a.msh:6"), HasSubstr("limit of 18446744073709551615")));
  EXPECT_EQ(answer_to("a.inp", "*NODE\n9999999999\n*ELEMENT,TYPE=MASS\n1,9999999999\n"), "ok");
  EXPECT_THAT(answer_to("a.inp", "*NODE\n10000000000\n"), HasSubstr("limit of 9999999999"));
  EXPECT_EQ(answer_to("a.bdf", "GRID,99999999\nCONM2,1,99999999\n"), "ok");
  EXPECT_THAT(answer_to("a.bdf", "GRID,100000000\n"), HasSubstr("limit of 99999999"));
  EXPECT_EQ(answer_to("a.metis", "1\n1 1000032\n"), "ok");
  EXPECT_THAT(answer_to("a.metis", "1\n1 1000033\n"), HasSubstr("limit of 1000032"));
}

// A reader that trusted these counts would run for hours.
TEST(Limits, OfCounts) {
  for (const std::string count : {"2147483646", "2147483647", "1000000000000000000"}) {
    const Texts texts{
        {"a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + count + "\n1 0 0 0\n$EndNodes\n"},
        {"a.metis", count + "\n1 2 3\n"},
        {"a.graph", count + " 1\n2\n1\n"},
        {"a.mtx", "%%MatrixMarket matrix coordinate pattern general\n" + count + " " + count + " 1\n1 1\n"},
        {"a.rb", "t\n2 1 1 0\nPSA " + count + " " + count + " 1\n(4I2) (4I2)\n 1 2\n 1\n"},
        {"a.mesh", "MeshVersionFormatted 2\nDimension 2\nVertices " + count + "\n0 0 0\nEnd\n"},
        {"a.vtk",
         "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS " + count + " float\n0 0 0\n"},
        {"a.vtu",
         R"(<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfCells="1" NumberOfPoints=")" +
             count + "\"></Piece></UnstructuredGrid></VTKFile>"},
        {"a.node", count + " 2 0 0\n1 0 0\n"},
        {"a.ele", "1 3 0\n1 1 1 1\n"}};
    for (const auto& entry : texts) {
      if (entry.first == "a.ele") continue;
      EXPECT_THAT(answer_to(texts, entry.first), HasSubstr(entry.first)) << count;
    }
  }
}

TEST(Limits, OfNodesInAnElement) {
  EXPECT_EQ(answer_to("a.metis", "1\n" + repeated("1 ", 65535) + "\n"), "ok");
  EXPECT_THAT(answer_to("a.metis", "1\n" + repeated("1 ", 65536) + "\n"),
              AllOf(HasSubstr("a.metis:2"), HasSubstr("limit of 65535")));
}

TEST(Limits, OfALine) {
  const auto deck = [](std::size_t bytes) {
    return "*NODE\n1\n" + std::string(bytes - 1, '*') + "\n*ELEMENT,TYPE=MASS\n1,1\n";
  };
  EXPECT_EQ(answer_to("a.inp", deck(16 << 20)), "ok");
  EXPECT_THAT(answer_to("a.inp", deck((16 << 20) + 1)),
              AllOf(HasSubstr("a.inp:3"), HasSubstr("limit of 16777216")));
}

// The answer to a chain of includes, in each of which `statement` precedes the name of the next.
std::string answer_to_includes(const std::string& extension, const std::string& statement, int depth,
                               const std::string& last) {
  const auto name = [&](int level) { return "f" + std::to_string(level) + extension; };
  Texts texts{{name(depth), last}};
  for (int level = 0; level < depth; ++level) texts[name(level)] = statement + name(level + 1) + "\n";
  return answer_to(texts, name(0));
}

TEST(Limits, OfIncludes) {
  const std::string deck = "*NODE\n1\n*ELEMENT,TYPE=MASS\n1,1\n";
  EXPECT_EQ(answer_to_includes(".inp", "*INCLUDE,INPUT=", 16, deck), "ok");
  EXPECT_THAT(answer_to_includes(".inp", "*INCLUDE,INPUT=", 17, deck), HasSubstr("limit of 16"));
  EXPECT_EQ(answer_to_includes(".bdf", "INCLUDE ", 10, "GRID,1\nCONM2,1,1\n"), "ok");
  EXPECT_THAT(answer_to_includes(".bdf", "INCLUDE ", 11, "GRID,1\nCONM2,1,1\n"), HasSubstr("limit of 10"));
  EXPECT_THAT(answer_to({{"a.inp", repeated("*INCLUDE,INPUT=b\n", 10001)}, {"b", ""}}, "a.inp"),
              HasSubstr("limit of 10000"));
}

TEST(Limits, OfRanges) {
  EXPECT_THAT(answer_to("a.inp", "*NODE\n1\n*NSET,NSET=A,GENERATE\n1,9999999999\n"),
              AllOf(HasSubstr("a.inp:4"), HasSubstr("limit of 10000000")));
  EXPECT_THAT(answer_to("a.bdf", "GRID,1\nSPOINT,2,THRU,99999999\n"),
              AllOf(HasSubstr("a.bdf:2"), HasSubstr("limit is 10000000")));
}

TEST(Limits, OfWeights) {
  const auto answer = [](const std::string& weights) {
    Rig rig(std::size_t{8} << 20);
    rig.files.content = {{"a.metis", "1\n1 2\n"}, {"weights", weights}};
    RenumberRequest request;
    request.input.path = "a.metis";
    request.output.path = "b.metis";
    request.weights.path = "weights";
    RenumberReport report;
    return renumber(rig.workspace, rig.files, request, report).ok() ? "ok" : rig.message();
  };
  EXPECT_EQ(answer("1000\n1000\n"), "ok");
  EXPECT_THAT(answer("1000\n1001\n"), AllOf(HasSubstr("weights:2"), HasSubstr("limit is 1000")));
}

}  // namespace
}  // namespace rf::test
