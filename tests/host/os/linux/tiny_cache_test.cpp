#include "host/tiny_cache.h"

#include <gtest/gtest.h>
#include <sys/uio.h>

#include <random>

#include "host/files/disk_files.h"
#include "host/os/linux/cached_pages.h"
#include "host/scratch_file.h"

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

constexpr std::size_t kMiB = std::size_t{1} << 20;
constexpr std::size_t kPieceBytes = kMiB / 4;
constexpr std::size_t kFileBytes = 6 * kMiB;

std::string piece_at(std::size_t offset) {
  std::string piece(kPieceBytes, static_cast<char>('A' + offset / kPieceBytes));
  return piece;
}

// Each test runs with both sizes of cache, so that it also sees the pages stay where they should.
class PageCaches : public testing::TestWithParam<PageCache> {
 protected:
  void SetUp() override {
    const Directory probed;
    probed.write("a", piece_at(0));
    const int descriptor = ::open((probed / "a").c_str(), O_RDONLY);
    const os::File owner(descriptor);
    const CachedPages pages(probed);
    char byte = 0;
    const iovec part{&byte, 1};
    const bool tells_misses = ::preadv2(descriptor, &part, 1, 0, RWF_NOWAIT) == 1;
    pages.drop_all();
    if (!tells_misses || pages.share(0, kPieceBytes) != 0)
      GTEST_SKIP() << "The file system of " << probed.path() << " cannot drop pages, or cannot tell a miss.";
  }

  static void expect_dropped_only_if_tiny(double cached_share) {
    EXPECT_NEAR(cached_share, GetParam() == PageCache::tiny ? 0 : 1, 0.25);
  }

  // A scratch file drops nothing until a read has missed the cache. A quick disk may hide a miss.
  static void miss_the_cache(ScratchFile& scratch, const CachedPages& pages) {
    std::vector<std::byte> piece(kPieceBytes);
    ASSERT_EQ(scratch.write(0, piece), nullptr);
    EXPECT_FALSE(scratch.cache_is_scarce());
    for (int tries = 0; tries < 100 && !scratch.cache_is_scarce(); ++tries) {
      pages.drop_all();
      ASSERT_EQ(scratch.read_with({0, kPieceBytes}, 0, piece), nullptr);
    }
    ASSERT_TRUE(scratch.cache_is_scarce());
  }

  static void write_pieces(ScratchFile& scratch, const CachedPages& pages, std::size_t bytes) {
    for (std::size_t offset = 0; offset < bytes; offset += kPieceBytes) {
      const std::string piece = piece_at(offset);
      ASSERT_EQ(scratch.write(offset, std::as_bytes(std::span(piece))), nullptr);
      pages.write_back();
    }
  }

  static void expect_piece(ScratchFile& scratch, const Foresight& foresight) {
    std::string piece(kPieceBytes, 0);
    ASSERT_EQ(scratch.read_with(foresight, foresight.begin, std::as_writable_bytes(std::span(piece))),
              nullptr);
    EXPECT_TRUE(piece == piece_at(static_cast<std::size_t>(foresight.begin)));
  }

  Directory directory;
  Context context{{}, nullptr};
};

TEST_P(PageCaches, AnOutputLeavesATinyOneAsItIsWritten) {
  DiskFiles files(context, GetParam());
  FileHandle file{};
  ASSERT_TRUE(files.create(directory / "a", file).ok());
  const CachedPages pages(directory);
  std::string written;
  while (written.size() < kFileBytes) {
    ASSERT_TRUE(files.write(file, piece_at(written.size())).ok());
    written += piece_at(written.size());
    pages.write_back();
  }
  expect_dropped_only_if_tiny(pages.share(0, 4 * kMiB));
  ASSERT_TRUE(files.commit().ok());
  EXPECT_TRUE(directory.read("a") == written);
}

TEST_P(PageCaches, AnInputLeavesATinyOneAsItIsRead) {
  std::string written;
  while (written.size() < kFileBytes) written += piece_at(written.size());
  directory.write("a", written);
  DiskFiles files(context, GetParam());
  FileHandle file{};
  ASSERT_TRUE(files.open(directory / "a", file).ok());
  const CachedPages pages(directory);
  pages.write_back();
  std::string read;
  std::string buffer(70'000, 0);
  for (std::size_t count = 0; files.read(file, buffer, count).ok() && count != 0;)
    read.append(buffer, 0, count);
  expect_dropped_only_if_tiny(pages.share(0, 4 * kMiB));
  EXPECT_TRUE(read == written);
}

TEST_P(PageCaches, ScratchLeavesATinyOneSoonAfterItIsWritten) {
  ScratchFile scratch;
  ASSERT_TRUE(scratch.open(context, directory.path(), GetParam()).ok());
  const CachedPages pages(directory);
  miss_the_cache(scratch, pages);
  write_pieces(scratch, pages, kFileBytes);
  expect_dropped_only_if_tiny(pages.share(0, kFileBytes - WriteTrail::kLagBytes));
  EXPECT_GT(pages.share(kFileBytes - WriteTrail::kLagBytes, kFileBytes), 0.75);
  for (std::size_t offset = 0; offset < kFileBytes; offset += kPieceBytes)
    expect_piece(scratch, {offset, offset + kPieceBytes});
}

TEST_P(PageCaches, DeadScratchLeavesAScarceOneAndPassedScratchATinyOne) {
  ScratchFile scratch;
  ASSERT_TRUE(scratch.open(context, directory.path(), GetParam()).ok());
  const CachedPages pages(directory);
  miss_the_cache(scratch, pages);
  write_pieces(scratch, pages, 4 * kPieceBytes);
  expect_piece(scratch, {0, kPieceBytes});
  expect_piece(scratch, {.begin = kPieceBytes, .end = 2 * kPieceBytes, .in_passing = true});
  expect_piece(scratch, {.begin = 2 * kPieceBytes, .end = 3 * kPieceBytes, .last_use = true});
  scratch.forget(3 * kPieceBytes, 4 * kPieceBytes);
  EXPECT_GT(pages.share(0, kPieceBytes), 0.75);
  expect_dropped_only_if_tiny(pages.share(kPieceBytes, 2 * kPieceBytes));
  EXPECT_LT(pages.share(2 * kPieceBytes, 4 * kPieceBytes), 0.25);
}

INSTANTIATE_TEST_SUITE_P(Host, PageCaches, testing::Values(PageCache::ample, PageCache::tiny),
                         [](const auto& test) { return test.param == PageCache::tiny ? "Tiny" : "Ample"; });

}  // namespace
}  // namespace rf::test
