#include <gmock/gmock.h>

#include <fstream>
#include <sstream>
#include <string>

#include "host/directory.h"
#include "host/files/staged_files.h"
#include "host/netcdf4/translator.h"
#include "support/rig.h"

// HDF5 loses a few bytes when it meets a damaged header.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() { return "leak:H5FL_"; }

namespace rf::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

// fixtures/netcdf4/make says what they hold.
std::string fixture(const std::string& name) {
  std::ostringstream bytes;
  bytes << std::ifstream(REFRONT_FIXTURES "/netcdf4/" + name, std::ios::binary).rdbuf();
  return bytes.str();
}

// The files of a job whose input has these bytes.
struct Translation {
  explicit Translation(const std::string& input, const std::string& output_name = "out",
                       std::size_t arena_bytes = std::size_t{6} << 20)
      : rig(arena_bytes), output(output_name) {
    directory.write("in", input);
    files.expect_mesh({directory / "in", directory / output, directory.path()});
  }

  std::string read() {
    FileHandle file = FileHandle::none;
    std::string bytes;
    std::string piece(1001, ' ');
    if (!files.open(directory / "in", file).ok()) return bytes;
    for (std::size_t count = 0; files.read(file, piece, count).ok() && count != 0;)
      bytes.append(piece, 0, count);
    (void)files.close(file);
    return bytes;
  }
  // Returns what the commit makes of `bytes`.
  std::string write(const std::string& bytes) {
    read();
    FileHandle file = FileHandle::none;
    if (files.create(directory / output, file).ok()) (void)files.write(file, bytes);
    return files.commit().ok() ? directory.read(output) : "";
  }
  Code code() { return rig.workspace.status().code(); }

  Directory directory;
  Rig rig;
  std::string output;
  DiskFiles disk{rig.workspace};
  StagedFiles files{rig.workspace, disk};
};

std::string refusal_of(const std::string& bytes) {
  Translation job(bytes);
  job.read();
  EXPECT_EQ(job.code(), Code::bad_input);
  return job.rig.message();
}

class Netcdf4 : public testing::Test {
  void SetUp() override {
    if (netcdf4::translator() != nullptr) return;
    EXPECT_THAT(refusal_of(fixture("strip.e")), HasSubstr("nccopy -k cdf5 IN OUT"));
    GTEST_SKIP() << "built without HDF5";
  }
};

TEST_F(Netcdf4, ReadsAsLibnetcdfWouldWriteItInCdf5) {
  Translation job(fixture("strip.e"));
  EXPECT_TRUE(job.read() == fixture("strip.cdf5")) << job.rig.message();
  EXPECT_TRUE(job.read() == fixture("strip.cdf5"));
}

TEST_F(Netcdf4, LeavesAFileAsItIsIfNoValueChanges) {
  EXPECT_TRUE(Translation(fixture("strip.e")).write(fixture("strip.cdf5")) == fixture("strip.e"));
}

TEST_F(Netcdf4, TakesNewValuesAndANewVariable) {
  const std::string output = Translation(fixture("strip.e")).write(fixture("turned.cdf5"));
  EXPECT_THAT(output, StartsWith(std::string(netcdf4::kHdf5Signature)));
  EXPECT_TRUE(Translation(output).read() == fixture("turned.cdf5"));
  EXPECT_TRUE(Translation(fixture("strip.e"), "in").write(fixture("turned.cdf5")) == output);
}

TEST_F(Netcdf4, PassesThroughGzip) {
  const std::string packed = Translation(fixture("strip.e"), "out.gz").write(fixture("turned.cdf5"));
  EXPECT_THAT(packed, StartsWith("\x1f\x8b"));
  EXPECT_TRUE(Translation(packed).read() == fixture("turned.cdf5"));
}

TEST_F(Netcdf4, WritesAnotherFormatAsItIs) {
  EXPECT_EQ(Translation(fixture("strip.e")).write("1 2 3\n"), "1 2 3\n");
}

TEST_F(Netcdf4, LeavesNothingIfTheOutputDoesNotFit) {
  const std::string image = fixture("turned.cdf5");
  std::string renamed = image;
  renamed[renamed.find("coordx")] = 'k';
  for (const std::string& output : {renamed, image.substr(0, image.size() - 1)}) {
    Translation job(fixture("strip.e"));
    job.write(output);
    EXPECT_THAT(job.rig.message(), HasSubstr("the output has other variables"));
    EXPECT_THAT(job.directory.names(), testing::ElementsAre("in"));
  }
}

TEST_F(Netcdf4, LeavesOtherHdf5FilesToBeRefusedAsForeign) {
  EXPECT_TRUE(Translation(fixture("weather.nc")).read() == fixture("weather.nc"));
}

TEST_F(Netcdf4, RefusesByNameWhatItCannotCarry) {
  EXPECT_THAT(refusal_of(fixture("group.e")), HasSubstr("later is a group"));
  EXPECT_THAT(refusal_of(fixture("strings.e")), HasSubstr("the variable names holds strings"));
}

TEST_F(Netcdf4, RefusesDamagedFilesInSilence) {
  const std::string whole = fixture("strip.e");
  std::string damaged = whole;
  damaged[damaged.find("QUAD4")] = 'q';
  testing::internal::CaptureStderr();
  EXPECT_THAT(refusal_of(whole.substr(0, whole.size() - 1)), HasSubstr("is cut off"));
  EXPECT_THAT(refusal_of(whole.substr(0, 8)), HasSubstr("is damaged"));
  EXPECT_THAT(refusal_of(damaged), HasSubstr("is damaged"));
  EXPECT_THAT(refusal_of(fixture("boastful.e")), HasSubstr("promise far more values"));
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_F(Netcdf4, NamesAnArenaThatHoldsALargeChunk) {
  Translation tight(fixture("chunky.e"));
  tight.read();
  ASSERT_EQ(tight.code(), Code::over_budget);
  EXPECT_THAT(tight.rig.message(), HasSubstr("the chunks of 2048 KiB of coordx"));

  Translation advised(fixture("chunky.e"), "out",
                      static_cast<std::size_t>(tight.rig.workspace.needed_arena()));
  std::string image = advised.read();
  ASSERT_EQ(advised.code(), Code::ok) << advised.rig.message();
  image.back() = 1;
  EXPECT_TRUE(Translation(advised.write(image), "out", std::size_t{16} << 20).read() == image);
}

}  // namespace
}  // namespace rf::test
