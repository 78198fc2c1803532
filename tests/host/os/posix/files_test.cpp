#include <fcntl.h>
#include <sys/stat.h>

#include "host/disk_files_fixture.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;

TEST_F(DiskFilesTest, FollowsLinksAndKeepsPermissions) {
  directory.write("real/a", "old");
  fs::permissions(directory / "real/a", fs::perms(0640));
  fs::create_symlink("real/a", directory / "link");
  fs::create_symlink("real/b", directory / "dangling");
  ASSERT_TRUE(save(directory / "link", "A").ok() && save(directory / "dangling", "B").ok());
  ASSERT_TRUE(files->commit().ok());
  EXPECT_EQ(directory.read("real/a") + directory.read("real/b"), "AB");
  EXPECT_TRUE(fs::is_symlink(directory / "link"));
  EXPECT_EQ(fs::status(directory / "real/a").permissions(), fs::perms(0640));
}

TEST_F(DiskFilesTest, WritesStraightIntoAPipe) {
  const std::string pipe = directory / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  const os::File reader(::open(pipe.c_str(), O_RDONLY | O_NONBLOCK));
  ASSERT_TRUE(save(pipe, "abc").ok() && files->commit().ok());
  std::string got(8, ' ');
  EXPECT_EQ(reader.read(got, context), 3U);
  EXPECT_EQ(got, "abc     ");
  EXPECT_TRUE(fs::is_fifo(pipe));
}

}  // namespace
}  // namespace rf::test
