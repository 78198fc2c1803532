// A hole in a file takes no room, so an input can be far larger than the disk without filling it.

#include <refront/refront.h>

#include <memory>

#include "cli/shell.h"
#include "host/files/disk_check.h"
#include "host/os/os.h"

namespace rf::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class InputLargerThanTheDisk : public Command {
 protected:
  void SetUp() override {
    std::string lines = "1000\n";
    for (int element = 0; element < 1000; ++element) lines += "1 2 3 4\n";
    directory.write("huge.metis", lines);
    const std::optional<os::FreeSpace> space = os::free_space_in(directory.path());
    if (!space || space->most_bytes > std::uint64_t{1} << 50) GTEST_SKIP() << "the disk has no sure bound";
    std::error_code fault;
    std::filesystem::resize_file(directory / "huge.metis", 8 * space->most_bytes, fault);
    if (fault) GTEST_SKIP() << "the disk allows no such file";
  }
};

TEST_F(InputLargerThanTheDisk, IsRefusedByTheCommandBeforeItIsRead) {
  for (const std::string command : {"renumber", "split --parts 2"}) {
    EXPECT_THAT(fail(4, command + " huge.metis -o out.metis"),
                AllOf(HasSubstr(os::name_of(directory.path()) + " has "),
                      HasSubstr("free, but the output needs"), HasSubstr("--scratch")));
  }
}

TEST_F(InputLargerThanTheDisk, IsRefusedByTheLibrary) {
  const std::unique_ptr<refront_job, decltype(&refront_destroy)> job(refront_create(), refront_destroy);
  EXPECT_EQ(
      refront_renumber_file(job.get(), (directory / "huge.metis").c_str(), (directory / "out.metis").c_str()),
      REFRONT_IO_FAULT);
  EXPECT_THAT(refront_message(job.get()), HasSubstr("free, but the output needs"));
}

}  // namespace
}  // namespace rf::test
