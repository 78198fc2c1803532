#include <gmock/gmock.h>

#include "base/hash.h"
#include "host/disk_files_fixture.h"
#include "host/memory_cap.h"
#include "host/tiered_scratch.h"
#include "support/rig.h"

namespace rf::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(DiskFilesTest, OutputsAppearOnlyAtTheCommit) {
  directory.write("a", "old");
  ASSERT_TRUE(save(directory / "a", "new").ok() && save(directory / "b", "other").ok());
  EXPECT_EQ(directory.read("a"), "old");
  EXPECT_FALSE(files->exists(directory / "b"));
  ASSERT_TRUE(files->commit().ok());
  EXPECT_EQ(directory.read("a") + directory.read("b"), "newother");
  EXPECT_THAT(directory.names(), ElementsAre("a", "b"));
}

TEST_F(DiskFilesTest, AFailedJobLeavesNoTrace) {
  directory.write("a", "old");
  ASSERT_TRUE(save(directory / "a", "new").ok());
  EXPECT_EQ(save(directory / "./a", "again").code(), Code::bad_input);
  EXPECT_FALSE(files->commit().ok());
  files.reset();
  EXPECT_EQ(directory.read("a"), "old");
  EXPECT_THAT(directory.names(), ElementsAre("a"));
}

TEST_F(DiskFilesTest, TakesLongNamesThatDifferOnlyAtTheirEnds) {
  std::string stem = "a";
  while (stem.size() < 230) stem += "\xE2\x82\xAC";
  ASSERT_TRUE(save(directory / (stem + "1"), "A").ok() && save(directory / (stem + "2"), "B").ok())
      << context.message();
  ASSERT_TRUE(files->commit().ok()) << context.message();
  EXPECT_EQ(os::facts_of(directory / (stem + "2")).value_or(os::FileFacts()).bytes, 1U);
  for (const char* end : {"1", "2"}) os::remove_file(directory / (stem + end));
  EXPECT_THAT(directory.names(), IsEmpty());
}

// The link stands for a file system that ignores letter case.
TEST_F(DiskFilesTest, RefusesTwoNewNamesThatProveToBeOneFile) {
  ASSERT_TRUE(save(directory / "a", "A").ok());
  const std::string suffix = ".refront-" + std::to_string(os::process_id()) + "-0.part";
  fs::create_hard_link(directory / ("a" + suffix), directory / ("b" + suffix));
  EXPECT_EQ(save(directory / "b", "B").code(), Code::bad_input);
  EXPECT_THAT(std::string(context.message()), HasSubstr("two outputs"));
}

TEST_F(DiskFilesTest, ReplacesNoFileThatWasNotAnnounced) {
  directory.write("b", "old");
  ASSERT_TRUE(files->expect_output({directory / "a"}).ok());
  EXPECT_EQ(save(directory / "b", "new").code(), Code::bad_input);
}

TEST_F(DiskFilesTest, AMeshLeftHalfReplacedKeepsItsOtherHalf) {
  for (const auto& [name, role] : {std::pair("a.ele", OutputRole::mesh), {"a.node", OutputRole::companion}}) {
    directory.write(name, "old");
    ASSERT_TRUE(files->expect_output({directory / name, role, directory / name}).ok());
    ASSERT_TRUE(save(directory / name, "new").ok());
  }
  fs::remove(directory / "a.ele");
  fs::create_directory(directory / "a.ele");
  EXPECT_EQ(files->commit().code(), Code::io_fault);
  files.reset();
  const std::string part = "a.ele.refront-" + std::to_string(os::process_id()) + "-0.part";
  EXPECT_THAT(std::string(context.message()), HasSubstr("rename " + part + " to a.ele"));
  EXPECT_EQ(directory.read("a.node") + directory.read(part), "newnew");
}

TEST(ScratchFile, HasNoNameAndNamesItsDirectoryInFaults) {
  const Directory directory;
  Context context({}, nullptr);
  ScratchFile scratch;
  ASSERT_TRUE(scratch.open(context, directory.path()).ok());
  std::set<std::string> names;
  os::for_each_name_in(directory.path(), [&](std::string_view name) { names.emplace(name); });
  EXPECT_THAT(names, testing::IsSubsetOf({".", ".."}));
  const std::array<Word, 2> words{7, 9};
  std::array<Word, 2> back{};
  ASSERT_EQ(scratch.write(5000, std::as_bytes(std::span(words))), nullptr);
  ASSERT_EQ(scratch.read(5000, std::as_writable_bytes(std::span(back))), nullptr);
  EXPECT_EQ(back, words);
  EXPECT_THAT(scratch.read(5004, std::as_writable_bytes(std::span(back))), HasSubstr(directory.path()));
}

// The files are sparse wherever the file system allows.
TEST(ScratchFile, KeepsOffsetsThatAgreeInTheirLow32Bits) {
  const Directory directory;
  Context context({}, nullptr);
  {
    ScratchFile scratch;
    ASSERT_TRUE(scratch.open(context, directory.path()).ok());
    constexpr std::array<std::uint64_t, 4> kOffsets{8, (1ULL << 31) + 8, (1ULL << 32) + 8, (1ULL << 33) + 8};
    for (const std::uint64_t& offset : kOffsets)
      ASSERT_EQ(scratch.write(offset, std::as_bytes(std::span(&offset, 1))), nullptr);
    for (const std::uint64_t offset : kOffsets) {
      std::uint64_t back = 0;
      ASSERT_EQ(scratch.read_with({offset, offset + 8}, offset, std::as_writable_bytes(std::span(&back, 1))),
                nullptr);
      EXPECT_EQ(back, offset);
    }
  }
  EXPECT_THAT(directory.names(), IsEmpty());
}

TEST(File, IsWrittenReadAndMeasuredBeyond4GiB) {
  constexpr std::uint64_t kFar = (std::uint64_t{1} << 32) + 3;
  const Directory directory;
  Context context({}, nullptr);
  ASSERT_EQ(os::File::create_like(directory / "far", "").write_at(kFar, std::as_bytes(std::span("abc", 3))),
            nullptr);
  EXPECT_EQ(os::facts_of(directory / "far").value_or(os::FileFacts()).bytes, kFar + 3);
  const os::File file = os::File::open_to_read(directory / "far", context);
  std::string back(4, ' ');
  ASSERT_TRUE(file.seek(kFar + 1));
  EXPECT_EQ(file.read(back, context), 2U);
  EXPECT_EQ(back, "bc  ");
}

std::vector<std::byte> random_bytes(std::size_t count, Random& random) {
  std::vector<std::byte> bytes(count);
  for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.below(256));
  return bytes;
}

// The smaller volumes run out, so that the last takes all the rest.
TEST(VolumeSet, KeepsEveryByteAcrossTheEndsOfItsVolumes) {
  constexpr Word kSpan = 60'000;
  for (const Word volume_bytes : {100U, 4096U}) {
    const Directory directory;
    Random random(volume_bytes);
    VolumeSet volumes;
    ASSERT_TRUE(volumes.create(directory.path(), volume_bytes));
    std::vector<std::byte> expected = random_bytes(kSpan, random);
    std::vector<std::byte> back(kSpan);
    EXPECT_STREQ(volumes.read_at(kSpan / 2, back), "the file ends early");
    ASSERT_EQ(volumes.write_at(0, expected), nullptr);
    for (int step = 0; step < 50; ++step) {
      const std::vector<std::byte> bytes = random_bytes(1 + random.below(9000), random);
      const Word offset = random.below(kSpan - low_word(bytes.size()));
      ASSERT_EQ(volumes.write_at(offset, bytes), nullptr);
      std::ranges::copy(bytes, expected.data() + offset);
      const Word start = random.below(kSpan);
      ASSERT_EQ(volumes.read_at(start, std::span(back).subspan(start)), nullptr);
      ASSERT_TRUE(std::ranges::equal(std::span(back).subspan(start), std::span(expected).subspan(start)));
    }
  }
}

TEST(TieredScratch, KeepsEveryByteAsItOverflowsAndAsTheArenaReclaimsIt) {
  constexpr Word kSpan = 400'000;
  for (Word seed = 1; seed <= 6; ++seed) {
    const Directory directory;
    Random random(seed);
    std::vector<std::byte> memory(300'000);
    TieredScratch scratch;
    Context context(memory, nullptr);
    scratch.start(context.arena().hold_back(150'000, &scratch), directory.path(), PageCache::ample);
    std::vector<std::byte> expected(kSpan);
    std::vector<std::pair<Word, Word>> written;
    for (Word step = 0; step < 120; ++step) {
      const Word size = 1 + random.below(9000);
      const Word offset = random.below(kSpan - size);
      const std::vector<std::byte> bytes = random_bytes(size, random);
      ASSERT_EQ(scratch.write(offset, bytes), nullptr);
      std::ranges::copy(bytes, expected.begin() + offset);
      written.emplace_back(offset, size);
      if (step == 2) {
        EXPECT_FALSE(scratch.has_file());
        EXPECT_LE(context.available(), 150'000U);
      }
      if (step == seed * seed * 3) {
        const Buffer<std::byte> lease(context, 290'000, std::byte{1}, "a test");
        ASSERT_TRUE(context.ok());
      }
      const auto [start, count] = written[random.below(step + 1)];
      std::vector<std::byte> back(count);
      ASSERT_EQ(scratch.read(start, back), nullptr);
      ASSERT_TRUE(std::ranges::equal(back, std::span(expected).subspan(start, count))) << seed << " " << step;
    }
    EXPECT_TRUE(scratch.has_file());
  }
}

TEST(TieredScratch, NamesADirectoryThatFailsItOnlyOnceMemoryDoes) {
  for (const bool is_reclaimed : {false, true}) {
    std::vector<std::byte> memory(40'000);
    std::vector<std::byte> bytes(50'000);
    TieredScratch scratch;
    scratch.start(memory, "/no/such/folder", PageCache::ample);
    ASSERT_EQ(scratch.write(0, std::span(bytes).first(100)), nullptr);
    if (is_reclaimed) scratch.vacate();
    EXPECT_THAT(is_reclaimed ? scratch.read(0, std::span(bytes).first(100)) : scratch.write(0, bytes),
                HasSubstr("/no/such/folder"));
  }
}

TEST(MemoryCap, TheAdvisedCapLeavesTheArenaAskedFor) {
  for (std::uint64_t arena = 1; arena < std::min(std::uint64_t{1} << 40, kLargestArena);
       arena += arena / 3 + 1) {
    const std::uint64_t cap = cap_for_arena(arena);
    EXPECT_GE(arena_under(cap), arena);
    EXPECT_TRUE(cap == 8U << 20 || arena_under(cap - (1U << 20)) < arena) << arena;
  }
}

TEST(MemoryCap, AnyCapLeavesAnArenaThatCanBeAddressed) {
  EXPECT_EQ(arena_under(os::kUnlimited), kLargestArena);
  EXPECT_LE(kLargestArena, std::uint64_t{std::numeric_limits<std::ptrdiff_t>::max()});
  EXPECT_EQ(arena_under(cap_for_arena(os::kUnlimited)), kLargestArena);
}

}  // namespace
}  // namespace rf::test
