#include "host/tiny_cache.h"

#include <gtest/gtest.h>

#include <random>

#include "host/directory.h"
#include "host/files/disk_files.h"

namespace rf::test {
namespace {

TEST(WriteTrail, DropsEachWriteOnceAndInTurnWhenItHasFallenBehind) {
  for (const std::uint64_t most_pages : {1U, 16U, 1000U}) {
    std::mt19937 random(1);
    WriteTrail trail;
    std::uint64_t written = 0;
    std::uint64_t dropped = 0;
    for (int turn = 0; turn < 3000; ++turn) {
      const std::uint64_t end = written + (1 + random() % most_pages) * 4096;
      trail.add(written, end, [&](std::uint64_t first, std::uint64_t beyond) {
        EXPECT_EQ(first, dropped);
        EXPECT_GE(end - first, WriteTrail::kLagBytes);
        dropped = beyond;
      });
      written = end;
      ASSERT_LE(written - dropped, WriteTrail::kLagBytes);
    }
  }
}

TEST(TinyCache, AFileComesBackWholeThoughItsPagesAreDropped) {
  const Directory directory;
  Context context({}, nullptr);
  DiskFiles files(context, PageCache::tiny);
  std::string written;
  FileHandle file{};
  ASSERT_TRUE(files.create(directory / "a", file).ok());
  for (int piece = 0; piece < 50; ++piece) {
    const std::string bytes(100'000, static_cast<char>('A' + piece));
    ASSERT_TRUE(files.write(file, bytes).ok());
    written += bytes;
  }
  ASSERT_TRUE(files.close(file).ok() && files.commit().ok() && files.open(directory / "a", file).ok());
  std::string read;
  std::string buffer(70'000, 0);
  for (std::size_t count = 0; files.read(file, buffer, count).ok() && count != 0;)
    read.append(buffer, 0, count);
  EXPECT_TRUE(read == written);
}

}  // namespace
}  // namespace rf::test
