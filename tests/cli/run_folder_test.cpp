// Each file beside a renumbered mesh is carried, or known to be free of the numbering, or named.

#include <cstddef>
#include <filesystem>
#include <string>

#include "cli/shell.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// Five nodes and three triangles.
const std::string kNodeRows = "1 0. 0. 1.\n2 1. 0. 2.\n3 0. 1. 3.\n4 1. 1. 4.\n5 2. 1. 5.\n";
const std::string kGrid = "t\n3 5\n" + kNodeRows + "1 3 2 5 4\n2 3 1 2 3\n3 3 2 4 3\n";
const std::string kOtherGrid = "t\n1 3\n1 5. 0. 1.\n2 6. 0. 2.\n3 5. 1. 3.\n1 3 1 2 3\n";
const std::string kSmsMesh =
    "MESH2D\nE3T 1 2 5 4 1\nE3T 2 1 2 3 1\nE3T 3 2 4 3 1\n"
    "ND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\nND 4 1 1 0\nND 5 2 1 0\n";
const std::string kAttributes = "t\n5\n1\nn\nm\n1\n0.02\nn\n1\n2 0.03\n";
const std::string kNodeValues = "1.5\n2.5\n3.5\n4.5\n5.5\n";

class RunFolder : public Command {
 protected:
  void SetUp() override { fs::create_directory(directory / "new"); }

  void write(const std::string& name, const std::string& text) { directory.write("run/" + name, text); }
  Outcome renumber(const std::string& mesh, const std::string& options = "", const std::string& to = "new/") {
    Outcome outcome =
        refront("renumber run/" + mesh + " -o " + to + mesh + " --method random --json " + options);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome;
  }
};

// Empty if the JSON does not list the file as left behind.
std::string reason_for(const Outcome& outcome, const std::string& name) {
  const std::size_t path = outcome.out.find('/' + name + '"', outcome.out.find("\"files_left\""));
  if (path == std::string::npos) return "";
  const std::string label = "\"reason\": \"";
  const std::size_t start = outcome.out.find(label, path) + label.size();
  return outcome.out.substr(start, outcome.out.find('"', start) - start);
}

void expect_named(const Outcome& outcome, const std::string& name, const std::string& reason) {
  EXPECT_THAT(outcome.errors, HasSubstr(name));
  EXPECT_EQ(reason_for(outcome, name), reason) << name;
}

TEST_F(RunFolder, IsSilentIfEveryFileIsCarriedOrFree) {
  write("fort.14", kGrid);
  write("fort.13", kAttributes);
  write("fort.19", kNodeValues);
  write("other.grd", "t\n0 2\n1 0. 0. 1.\n2 1. 0. 2.\n");
  write("empty", "");
  for (const char* name : {"fort.15", "fort.221.gz", "README.md", "run.sh", "sub/fort.22"})
    write(name, "text\n");
  fs::create_directory(directory / "run/outputs");
  // The second run finds the key of the first.
  for (const char* to : {"new/", "run/"}) {
    const Outcome outcome = renumber("fort.14", "--node-key run/key", to);
    EXPECT_THAT(outcome.errors, Not(HasSubstr("carried")));
    EXPECT_THAT(outcome.out, HasSubstr("\"files_carried\": [\n    \"run/fort.13\"\n"));
    EXPECT_EQ(number_in(outcome.out, "files_left_count"), 0);
  }
}

TEST_F(RunFolder, IsSilentIfNoMeshGetsNewNumbers) {
  write("fort.14", kGrid);
  write("fort.22", kNodeValues);
  EXPECT_THAT(refront("stats run/fort.14").errors, Not(HasSubstr("carried")));
  EXPECT_THAT(refront("renumber run/fort.14 --method random --node-key key").errors,
              Not(HasSubstr("carried")));
  EXPECT_THAT(refront("apply run/fort.14 -o new/fort.14 --node-key key").errors, HasSubstr("fort.22"));
}

TEST_F(RunFolder, NamesTheOtherInputsOfAdcirc) {
  write("fort.14", kGrid);
  for (const char* name : {"fort.015", "fort.111", "partmesh.txt", "fort.bcis", "PE0000/fort.18", "gauges"})
    write(name, "2\n");
  write("notes.md", "Depths\n" + kNodeValues);
  write("sparse", "friction\n5\n2 0.1\n");
  const Outcome outcome = renumber("fort.14");
  for (const char* name : {"fort.015", "fort.111", "partmesh.txt", "fort.bcis", "PE0000"})
    expect_named(outcome, name, "name");
  expect_named(outcome, "notes.md", "rows");
  expect_named(outcome, "sparse", "rows");
  expect_named(outcome, "gauges", "unknown");
}

TEST_F(RunFolder, NamesCompanionsThatAreCompressedOrHaveAnotherStemOrDoNotFit) {
  write("hgrid.gr3", kGrid);
  for (const char* name : {"hgrid.13.gz", "drag.gr3.gz", "vgrid.in.xz"}) write(name, "packed");
  write("bay.13", kAttributes);
  write("old.gr3", kOtherGrid);
  write("a.prop", "1 1\n");
  write("ts.ic", "2\n");
  const Outcome outcome = renumber("hgrid.gr3");
  for (const char* name : {"hgrid.13.gz", "drag.gr3.gz", "vgrid.in.xz"})
    expect_named(outcome, name, "compressed");
  expect_named(outcome, "bay.13", "name");
  expect_named(outcome, "old.gr3", "misfit");
  expect_named(outcome, "a.prop", "misfit");
  EXPECT_EQ(number_in(outcome.out, "files_left_count"), 6);
}

TEST_F(RunFolder, NamesTheFilesOfSchismBesideAGridOfAnotherName) {
  for (const char* name : {"bay.gr3", "hgrid.gr3", "hgrid.ll", "temp.ic", "salt.ic"}) write(name, kGrid);
  write("tvd.prop", "1 0\n2 1\n3 1\n");
  for (const char* mesh : {"bay.gr3", "hgrid.ll"}) {
    const Outcome outcome = renumber(mesh);
    for (const char* name : {"hgrid.gr3", "temp.ic", "salt.ic", "tvd.prop"})
      expect_named(outcome, name, "name");
  }
}

TEST_F(RunFolder, SeesThroughLinksToTheMesh) {
  write("bay.grd", kGrid);
  write("fort.13", kAttributes);
  fs::create_symlink("bay.grd", directory / "run/fort.14");
  fs::create_hard_link(directory / "run/bay.grd", directory / "run/twin");
  expect_named(renumber("bay.grd"), "fort.14", "link");
  const Outcome in_place = renumber("bay.grd", "", "run/");
  expect_named(in_place, "fort.13", "name");
  expect_named(in_place, "twin", "link");
  // It shows the new numbers.
  EXPECT_EQ(reason_for(in_place, "fort.14"), "");
}

TEST_F(RunFolder, SurveysTheFolderOfAMeshThatIsReplacedThroughALink) {
  directory.write("base/bay.2dm", kSmsMesh);
  directory.write("base/bay.hot", "DATASET\n");
  fs::create_directory(directory / "run");
  fs::create_symlink("../base/bay.2dm", directory / "run/a.2dm");
  EXPECT_THAT(renumber("a.2dm").errors, Not(HasSubstr("carried")));
  expect_named(renumber("a.2dm", "", "run/"), "base/bay.hot", "name");
}

TEST_F(RunFolder, NamesTheDataSetsOfSms) {
  write("dam.3dm", kSmsMesh);
  for (const char* name : {"dam.hot", "DAM.BC", "dam_h.dat", "dam.ALL.sup"}) write(name, "DATASET\n");
  write("level.txt", "DATASET\nTS 0 0\n" + kNodeValues + "ENDDS\n");
  const Outcome outcome = renumber("dam.3dm");
  for (const char* name : {"dam.hot", "DAM.BC", "dam_h.dat"}) expect_named(outcome, name, "name");
  expect_named(outcome, "level.txt", "rows");
  expect_named(outcome, "dam.ALL.sup", "unknown");
}

TEST_F(RunFolder, NamesOnlyKnownFilesBesideAFormatWithoutRunFolders) {
  write("a.node", "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n");
  write("a.ele", "1 3 0\n1 1 2 3\n");
  write("a.mesh",
        "MeshVersionFormatted 2\nDimension 2\nVertices 3\n0 0 0\n1 0 0\n0 1 0\nTriangles 1\n1 2 3 0\nEnd\n");
  for (const char* name : {"a.v.node", "a.area.gz", "a.meshb", "a.solb", "notes"}) write(name, "1\n");
  EXPECT_THAT(renumber("a.ele").errors, HasSubstr(": a.area.gz, a.v.node. "));
  EXPECT_THAT(renumber("a.mesh").errors, AllOf(HasSubstr("a.mesh: a.solb"), Not(HasSubstr("notes"))));
}

TEST_F(RunFolder, KeepsTheWarningShortAndTheListBounded) {
  constexpr int kFiles = 1200;
  write("fort.14", kGrid);
  for (int file = 0; file < kFiles; ++file) write(std::string(240, 'a') + std::to_string(1000 + file), "x\n");
  write("z.txt", "depth\n" + kNodeValues);
  write("fort.z", "x\n");
  const Outcome whole = renumber("fort.14", "--memory 128M");
  EXPECT_LT(whole.errors.size(), 600U);
  EXPECT_THAT(whole.errors, HasSubstr(": fort.z and 1200 more"));
  EXPECT_THAT(whole.out, HasSubstr("a2199\""));
  const Outcome tight = renumber("fort.14", "--memory 8M");
  EXPECT_EQ(tight.errors, whole.errors);
  EXPECT_THAT(tight.out, Not(HasSubstr("a2199\"")));
  expect_named(tight, "z.txt", "rows");
  EXPECT_EQ(number_in(tight.out, "files_left_count"), kFiles + 2);
}

TEST_F(RunFolder, AdvisesOnlyCommandsThatGiveTheRightRows) {
  write("fort.14", kGrid);
  write("it's depth", kNodeRows);
  write("zones", "7\n7\n9\n");
  // Steps in time, a header, and what may be a list of ids.
  write("fort.22", kNodeRows + kNodeRows);
  write("fort.23", "5\n" + kNodeRows);
  write("fort.88", "2\n1\n3\n5\n4\n");
  const std::string errors = renumber("fort.14", "--node-key nodes --element-key elements").errors;
  const std::string opening = "`refront ";
  int commands = 0;
  for (std::size_t at = 0; (at = errors.find(opening, at)) != std::string::npos; ++commands) {
    at += opening.size();
    succeed(errors.substr(at, errors.find('`', at) - at));
  }
  EXPECT_EQ(commands, 2);
  const std::string moved = directory.read("new/it's depth");
  EXPECT_NE(moved, kNodeRows);
  EXPECT_THAT(directory.read("new/fort.14"), HasSubstr("3 5\n" + moved + "1 3 "));
  std::string zones;
  for (const char letter : directory.read("elements"))
    zones += letter == '\n' ? '\n' : letter == '3' ? '9' : '7';
  EXPECT_EQ(directory.read("new/zones"), zones);
}

}  // namespace
}  // namespace rf::test
