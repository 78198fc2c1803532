#include <windows.h>

#include "host/disk_files_fixture.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

TEST(PortablePath, HasSlashesAndTheNameThatTheFolderLists) {
  const Directory directory;
  directory.write("Brücke.msh", "");
  std::string typed = directory / "BRÜCKE.MSH";
  std::ranges::replace(typed, '/', '\\');
  EXPECT_EQ(os::portable_path(typed), directory / "Brücke.msh");
  EXPECT_EQ(os::portable_path(R"(\\?\)" + typed), directory / "Brücke.msh");
  EXPECT_EQ(os::portable_path(R"(sub\new.msh. )"), "sub/new.msh");
  EXPECT_EQ(os::portable_path(R"(\\?\UNC\server\share\a.msh)"), "//server/share/a.msh");
  EXPECT_THAT(os::portable_path("C:new.msh"), testing::StartsWith("C:/"));
  for (const char* name : {"nul", "NUL", R"(\\.\nul)"}) EXPECT_EQ(os::portable_path(name), os::kNullDevice);
  EXPECT_EQ(os::directory_of("C:/a.msh"), "C:/");
}

TEST_F(DiskFilesTest, TwoNewNamesThatDifferInCaseAreOneOutput) {
  ASSERT_TRUE(files->expect_output({directory / "сетка.msh"}).ok());
  EXPECT_EQ(files->expect_output({directory / "СЕТКА.MSH"}).code(), Code::bad_input);
}

TEST_F(DiskFilesTest, AHardLinkIsTheInput) {
  directory.write("in", "old");
  fs::create_hard_link(directory / "in", directory / "out");
  ASSERT_TRUE(files->expect_output({directory / "OUT"}).ok());
  EXPECT_EQ(files->expect_input(directory / "In", false).code(), Code::bad_input);
}

TEST_F(DiskFilesTest, APathMayExceed260Characters) {
  const std::string path = directory / std::string(250, 'n');
  ASSERT_TRUE(save(path, "new").ok() && files->commit().ok()) << context.message();
  EXPECT_TRUE(files->exists(path));
  os::remove_file(path);
}

TEST(CanWrite, RefusesWhatCouldNotBeReplacedAtTheEnd) {
  const Directory directory;
  directory.write("a", "old");
  EXPECT_TRUE(os::can_write(directory / "a"));
  for (const char* name : {"a:stream", "what?", "absent/a"})
    EXPECT_FALSE(os::can_write(directory / name)) << name;
  {
    const std::ifstream held(directory / "a");
    EXPECT_FALSE(os::can_write(directory / "a"));
  }
  ::SetFileAttributesA((directory / "a").c_str(), FILE_ATTRIBUTE_READONLY);
  EXPECT_FALSE(os::can_write(directory / "a"));
  ::SetFileAttributesA((directory / "a").c_str(), FILE_ATTRIBUTE_NORMAL);
  EXPECT_THAT(directory.names(), ElementsAre("a"));
}

TEST_F(DiskFilesTest, WritesStraightIntoANamedPipe) {
  const std::string name = R"(\\.\pipe\refront-test-)" + std::to_string(os::process_id());
  const os::File reader(::HandleToLong(
      ::CreateNamedPipeA(name.c_str(), PIPE_ACCESS_INBOUND, PIPE_TYPE_BYTE, 1, 64, 64, 0, nullptr)));
  const std::string path = os::portable_path(name);
  ASSERT_TRUE(files->expect_output({path}).ok()) << context.message();
  ASSERT_TRUE(save(path, "a\n\x1A").ok() && files->commit().ok()) << context.message();
  std::string got(5, ' ');
  EXPECT_EQ(reader.read(got, context), 3U);
  EXPECT_EQ(got, "a\n\x1A  ");
  EXPECT_EQ(reader.read(got, context), 0U);
}

}  // namespace
}  // namespace rf::test
