// The files of a TELEMAC run are carried or named.

#include <cstddef>
#include <filesystem>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

#include "cli/shell.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr int kNodes = 120;
const std::string kGeometry = "GEOMETRY FILE = geo.slf\n";

std::string record(const std::string& bytes) {
  const auto size = static_cast<unsigned>(bytes.size());
  const std::string mark{0, 0, static_cast<char>(size >> 8), static_cast<char>(size)};
  return mark + bytes + mark;
}

std::string integers(const std::vector<int>& values) {
  std::string bytes;
  for (const int value : values)
    bytes += std::string{0, 0, static_cast<char>(value >> 8), static_cast<char>(value)};
  return record(bytes);
}

// A strip of triangles with one variable. Its reals are tiny, and differ from node to node.
std::string strip(int nodes, int first_value = 0) {
  std::vector<int> corners;
  for (int node = 1; node + 2 <= nodes; ++node) corners.insert(corners.end(), {node, node + 1, node + 2});
  const auto counting = [&](int first) {
    std::vector<int> values;
    for (int node = 0; node < nodes; ++node) values.push_back(first + node);
    return integers(values);
  };
  return record(std::string(72, ' ') + "SERAFIN ") + integers({1, 0}) + record(std::string(32, 'H')) +
         integers({1, 0, 0, 0, 0, 0, 0, 0, 0, 0}) + integers({nodes - 2, nodes, 3, 1}) + integers(corners) +
         integers(std::vector<int>(static_cast<std::size_t>(nodes))) + counting(1) + counting(200) +
         integers({0}) + counting(first_value);
}

std::string boundary_line(int node) {
  return "2 2 2 0. 0. 0. 0. 2 0. 0. 0. " + std::to_string(node) + " 1\n";
}

class TelemacRun : public Command {
 protected:
  // The key turns node n into 121 - n.
  void SetUp() override {
    std::string key;
    for (int node = kNodes; node > 0; --node) key += std::to_string(node) + '\n';
    directory.write("key", key);
    fs::create_directory(directory / "new");
    write("geo.slf", strip(kNodes));
  }

  void write(const std::string& name, const std::string& text) { directory.write("run/" + name, text); }
  Outcome run(const std::string& arguments) {
    Outcome outcome = refront(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome;
  }
  Outcome reverse(const std::string& output = "new/geo.slf") {
    return run("apply run/geo.slf --node-key key --json -o " + output);
  }
  // What becomes of these lines of a steering file.
  std::string reversed(const std::string& lines) {
    write("t2d.cas", kGeometry + lines);
    warnings = reverse().errors;
    return directory.read("new/t2d.cas").substr(kGeometry.size());
  }

  std::string warnings;
};

TEST_F(TelemacRun, TranslatesTheNodesOfASteeringFileAndNothingElse) {
  const auto steering = [](const std::string& first, const std::string& second) {
    return "/ LIST OF POINTS = 1 / LIST OF POINTS = 1\n"
           "TITLE = 'L''ILE / LIST OF POINTS = 1\n"
           "  LIST OF POINTS = 1' TIME STEP = 1 LIST OF POINTS : " +
           first + " ; / 1 / " + second + ".\r\n/ 1\n ;" + first +
           "\n&ETA\n"
           "MAXIMUM D'ITERATIONS POUR K ET EPSILON = 1 SECTIONS DE CONTROLE\n=\n" +
           second + ';' + first +
           ";0 / 1\n"
           "GLOBAL NUMBER OF THE POINT TO CALIBRATE HIGH WATER = 1\n"
           "global numbers of source nodes=" +
           second;
  };
  EXPECT_EQ(reversed(steering("1", "100")), steering("120", "21"));
  EXPECT_EQ(warnings, "");
}

TEST_F(TelemacRun, KeepsLongerNumbersWithinTheColumnsThatTheSolverReads) {
  std::string old_list;
  std::string new_list;
  for (int count = 0; count < 30; ++count) {
    old_list += std::to_string(count % 9 + 1) + ';';
    new_list += std::to_string(kNodes - count % 9) + ';';
  }
  std::istringstream lines(reversed("LIST OF POINTS =\n" + old_list + "1  SOLVER=7\n"));
  std::string joined;
  for (std::string line; std::getline(lines, line);) {
    EXPECT_LE(line.size(), 72U) << line;
    joined += line;
  }
  std::erase(joined, ' ');
  EXPECT_EQ(joined, "LISTOFPOINTS=" + new_list + "120SOLVER=7");

  const std::string padding(72 - 30, ' ');
  EXPECT_EQ(reversed("LIST OF POINTS = 1" + padding + "  SOLVER = 7\n"),
            "LIST OF POINTS = 120\n" + std::string(18, ' ') + padding + "  SOLVER = 7\n");
  EXPECT_EQ(reversed("LIST OF POINTS = 120" + padding + "SOLVER = 7;9\n"),
            "LIST OF POINTS = 1  " + padding + "SOLVER = 7;9\n");
}

TEST_F(TelemacRun, WarnsOfSettingsThatItCannotMend) {
  const std::string lines =
      "LIST OF POINTS = 121;x;\n" + std::string(71, ' ') + "12\nMATRIX-VECTOR PRODUCT : 2\n";
  EXPECT_EQ(reversed(lines), lines);
  EXPECT_THAT(warnings, AllOf(HasSubstr("t2d.cas:2: LIST OF POINTS has \"121\", which is no node"),
                              HasSubstr("has \"x\""), HasSubstr("\"12\", which runs past column 72"),
                              HasSubstr("t2d.cas:4: MATRIX-VECTOR PRODUCT is 2")));
}

TEST_F(TelemacRun, CarriesTheBoundaryFilesAndStatesThatItsSteeringFilesName) {
  write("t2d.cas", kGeometry +
                       "BOUNDARY CONDITIONS FILE = bc PREVIOUS COMPUTATION FILE = restart\n"
                       "LIQUID BOUNDARIES FILE = flow.txt\n");
  write("gaia.cas",
        "FICHIER DE GEOMETRIE : './geo.slf'\nFICHIER DES CONDITIONS AUX LIMITES : geo.cli\n"
        "FICHIER DE REFERENCE : restart\n");
  write("bc", boundary_line(1));
  write("geo.cli", boundary_line(2));
  write("restart", strip(kNodes, 500));
  write("flow.txt", "T Q(1)\n");
  EXPECT_EQ(run("apply run/restart -o expected.slf --node-key key").errors, "");
  for (const std::string folder : {"new/", "run/"}) {
    EXPECT_EQ(reverse(folder + "geo.slf").errors, "");
    EXPECT_EQ(directory.read(folder + "bc"), boundary_line(120));
    EXPECT_EQ(directory.read(folder + "geo.cli"), boundary_line(119));
    EXPECT_TRUE(directory.read(folder + "restart") == directory.read("expected.slf"));
    EXPECT_THAT(directory.read(folder + "gaia.cas"), HasSubstr("restart"));
  }
  EXPECT_FALSE(directory.read("run/restart") == strip(kNodes, 500));
}

TEST_F(TelemacRun, NamesEveryOtherFileThatMayDependOnTheNumbering) {
  write("t2d.cas", kGeometry +
                       "WEIRS DATA FILE = README FORTRAN FILE = 'code/' ZONES FILE = '../zones.txt'\n"
                       "BINARY WINDS FILE = wind.slf PREVIOUS COMPUTATION FILE = 'in/ini.slf'\n"
                       "RESULTS FILE = r2d.slf CULVERTS DATA FILE = absent.txt\n");
  write("other.cas", kGeometry + "GEOMETRY FILE = other.slf LIST OF POINTS = 1\n");
  for (const char* name : {"README", "code/bord.f", "../zones.txt"}) write(name, "1\n");
  for (const char* name : {"in/ini.slf", "r2d.slf"}) write(name, strip(kNodes));
  write("wind.slf", strip(5));
  const Outcome outcome =
      run("renumber run/geo.slf -o new/geo.slf --method random --node-key nodes --element-key elements");
  const std::string advice = "apply run/in/ini.slf -o new/ini.slf --node-key nodes --element-key elements";
  EXPECT_THAT(outcome.errors,
              AllOf(HasSubstr("does not fit run/geo.slf: wind.slf\n"), HasSubstr(advice),
                    HasSubstr(": ../zones.txt, README, code, in/ini.slf, other.cas, r2d.slf. "),
                    Not(HasSubstr("absent"))));
  EXPECT_FALSE(fs::exists(directory / "new/other.cas"));
  run(advice);
}

TEST_F(TelemacRun, WritesNoSteeringFileThatWouldNameTheOldMesh) {
  const std::string steering = kGeometry + "BOUNDARY CONDITIONS FILE = bc.cli LIST OF POINTS = 1\n";
  write("t2d.cas", steering);
  write("bc.cli", boundary_line(1));
  EXPECT_THAT(reverse("run/out.slf").errors, HasSubstr("t2d.cas names the mesh, so it is carried only if"));
  EXPECT_EQ(directory.read("run/t2d.cas"), steering);
  EXPECT_EQ(directory.read("run/out.bc.cli"), boundary_line(120));
  EXPECT_EQ(std::distance(fs::directory_iterator(directory / "run"), {}), 5);
  run("verify run/geo.slf run/out.slf --node-key key");
}

}  // namespace
}  // namespace rf::test
