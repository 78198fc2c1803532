// Telling a file's format by its content, however much comes before the signature.

#include "formats/foreign.h"
#include "support/texts.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- != 0) all += text;
  return all;
}

// The format's name, or the refusal.
std::string detected(const std::string& path, const std::string& text) {
  Rig rig;
  rig.files.content[path] = text;
  NamedFile file{path};
  return detect_input(rig.workspace, rig.files, file).ok() ? std::string(file.format->name) : rig.message();
}

struct Sample {
  std::string format;
  // A text with comments is `opening`, any number of `filler`, `closing` and `body`.
  std::string opening;
  std::string filler;
  std::string closing;
  std::string body;
};

// Each has three nodes and one element.
std::vector<Sample> samples() {
  const std::string grids = "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,0.,1.,0.\nCTRIA3,1,1,1,2,3\n";
  return {
      {"inp", "", "** remark\n", "", "*NODE\n1,0,0\n2,1,0\n3,0,1\n*ELEMENT,TYPE=CPS3\n1,1,2,3\n"},
      {"nastran", "", "$remark\n", "", "SOL 101\nCEND\nBEGIN BULK\n" + grids + "ENDDATA\n"},
      {"gmsh", "$Comments\n", "1 remark\n", "$EndComments\n",
       "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
       "$Elements\n1\n1 2 0 1 2 3\n$EndElements\n"},
      {"medit", "", "# remark\n", "",
       "MeshVersionFormatted 2\nDimension 2\nVertices 3\n0 0 0\n1 0 0\n0 1 0\nTriangles 1\n1 2 3 0\nEnd\n"},
      {"vtu", "<!--", " remark ", "-->",
       "<VTKFile type='UnstructuredGrid'><UnstructuredGrid><Piece NumberOfPoints='3' NumberOfCells='1'>"
       "<Points><DataArray type='Float32' NumberOfComponents='3' format='ascii'>0 0 0 1 0 0 0 1 0</DataArray>"
       "</Points><Cells><DataArray type='Int32' Name='connectivity' format='ascii'>0 1 2</DataArray>"
       "<DataArray type='Int32' Name='offsets' format='ascii'>3</DataArray>"
       "<DataArray type='UInt8' Name='types' format='ascii'>5</DataArray></Cells></Piece>"
       "</UnstructuredGrid></VTKFile>"},
      {"metis", "", "% remark\n", "", "1\n1 2 3\n"},
      {"metis-graph", "", "% remark\n", "", "3 1\n2\n1\n\n"},
      {"mtx", "", "\n", "", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n"},
      {"vtk", "", "\n", "",
       "# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 float\n"
       "0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\n"},
  };
}

void expect_read(const std::string& format, const std::string& text) {
  SCOPED_TRACE(format);
  ASSERT_EQ(detected("model", text), format);
  Rig rig;
  rig.files.content["model"] = text;
  ScannedFile scanned;
  ASSERT_TRUE(scan_text(rig, "model", scanned).ok()) << rig.message();
  EXPECT_EQ(scanned.mesh.node_count(), 3U);
}

// They are longer than the arena, except where blank lines stand in for them.
TEST(Detection, LooksPastLongComments) {
  for (const Sample& sample : samples())
    expect_read(sample.format,
                sample.opening + repeated(sample.filler, 40000) + sample.closing + sample.body);
}

TEST(Detection, LooksPastBlankLines) {
  for (const Sample& sample : samples()) expect_read(sample.format, repeated(" \r\n", 3000) + sample.body);
}

TEST(Detection, FindsASignatureWhereverTheReadsEnd) {
  for (const Sample& sample : samples()) {
    const std::string comments =
        sample.opening + repeated(sample.filler, 4000 / sample.filler.size()) + sample.closing;
    for (std::size_t blanks = 0; blanks < 120; ++blanks) {
      ASSERT_EQ(detected("model", comments + std::string(blanks, '\n') + sample.body), sample.format)
          << blanks;
    }
  }
}

TEST(Detection, NeedsNoMemoryForALongLine) {
  const std::string line(std::size_t{1} << 20, 'x');
  EXPECT_EQ(detected("model", "** " + line + "\n*NODE\n"), "inp");
  EXPECT_EQ(detected("model", "$" + line + "\nCEND\n"), "nastran");
  EXPECT_THAT(detected("model", line), HasSubstr("model:1: cannot tell what format this is"));
}

TEST(Detection, ALateSignatureOutranksTheExtension) {
  EXPECT_EQ(detected("model.dat", repeated("** remark\n", 1000) + "*HEADING\n"), "inp");
  EXPECT_EQ(detected("model.inp", "ID DEMO,ONE\n" + repeated("ALTER 5 $\n", 1000) + "CEND\n"), "nastran");
  EXPECT_EQ(detected("model.inp", repeated("$ remark\n", 1000) + "BEGIN BULK\n"), "nastran");
  EXPECT_EQ(detected("model.mesh", repeated("% remark\n", 1000) + "1\n1 2 3\n"), "metis");
}

TEST(Detection, FindsBulkDataWhoseGridsComeLate) {
  EXPECT_EQ(detected("model", repeated("MAT1,1,2.1+5,,0.3\n", 1000) + "GRID,1,,0.,0.,0.\n"), "nastran");
}

TEST(Detection, CommentsAloneLeaveItToTheExtension) {
  EXPECT_EQ(detected("model.node", repeated("# remark\n", 1000)), "triangle");
  EXPECT_EQ(detected("model.inp", repeated("\n", 5000)), "inp");
  EXPECT_THAT(detected("model", repeated("# remark\n", 1000)), HasSubstr("cannot tell what format"));
}

TEST(Detection, NamesAForeignFormatByItsContentOrItsExtension) {
  using namespace std::string_literals;
  const std::vector<std::array<std::string, 3>> cases{
      {"model", "% remark\nNDIME= 2\nNELEM= 1\n", "the SU2 format"},
      {"model", "$ remark\n*KEYWORD\n*NODE\n1,0,0,0\n", "the LS-DYNA format"},
      {"model", "<?xml version='1.0'?>\n<Xdmf Version='3.0'>", "the XDMF format"},
      {"model", "    -1\n  2411\n", "the I-deas universal format"},
      {"model.dat", "TITLE = \"a\"\nVARIABLES = X, Y\nZONE N=3\n", "the Tecplot format"},
      {"model.K.gz", "something\n", "the LS-DYNA format"},
      {"model", "\x89HDF\r\n\x1a\n", "the HDF5 format"},
      {"model.exo", "CDF\x02", "the netCDF format"},
      {"model.msh", "\xfd\x37zXZ\0"s, "packed with xz"},
      {"model", "BZh91AY&SY", "packed with bzip2"},
      {"model.gr3", std::string(257, 'a') + "ustar  \0"s, "packed with tar"}};
  for (const auto& [path, text, cause] : cases) {
    EXPECT_THAT(detected(path, text), testing::AllOf(HasSubstr(cause), testing::Not(HasSubstr("--format"))));
  }
}

TEST(Detection, AForeignNameOrTitleHidesNoFormatOfOurs) {
  for (const Sample& sample : samples()) EXPECT_EQ(detected("model.su2", sample.body), sample.format);
  const std::string grid = "\n1 3\n1 0 0 0.5\n2 1 0 0.5\n3 0 1 0\n1 3 1 2 3\n";
  EXPECT_EQ(detected("model", "solid ground" + grid), "gr3");
  EXPECT_EQ(detected("model.gr3", "NDIME= 2" + grid), "gr3");
}

// The name of the format that a METIS mesh at `from` gets at `to`, or the refusal.
std::string output_format(const std::string& from, NamedFile to) {
  Rig rig;
  rig.files.content[from] = "1\n1 2 3\n";
  NamedFile input{from};
  return settle_formats(rig.workspace, rig.files, input, to).ok() ? std::string(to.format->name)
                                                                  : rig.message();
}

TEST(OutputName, IsRefusedIfItPromisesAForeignFormat) {
  for (const char* path : {"o.su2", "o.XDMF", "o.k", "o.cgns", "o.med.gz", "o.vtp"})
    EXPECT_THAT(output_format("in", {path}), HasSubstr("format, which refront does not write")) << path;
  for (const char* path : {"o.out", "o.new", "o", "su2", "a.su2/o"})
    EXPECT_EQ(output_format("in", {path}), "metis");
  EXPECT_EQ(output_format("in.e", {"o.e"}), "metis");
  EXPECT_EQ(output_format("in", {"o.k", find_format("inp")}), "inp");
  EXPECT_EQ(output_format("in", {"o.msh4"}), "gmsh41");
}

TEST(OutputName, IsRefusedIfItPromisesAnotherCompression) {
  for (const char* path : {"o.gr3.xz", "o.BZ2", "o.zip", "o.tar.gz", "o.tgz", "o.lz4", "o.Z", "o.zstd"}) {
    Rig rig;
    EXPECT_EQ(check_compression_suffix(rig.workspace, path).code(), Code::bad_input) << path;
  }
  for (const char* path : {"o.gz", "o.zst", "o.z", "o.xz.txt", "a.xz/o", "-"}) {
    Rig rig;
    EXPECT_TRUE(check_compression_suffix(rig.workspace, path).ok()) << path;
  }
}

}  // namespace
}  // namespace rf::test
