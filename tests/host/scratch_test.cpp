// The codec, and scratch shared among threads.

#include <gmock/gmock.h>

#include <mutex>
#include <random>

#include "base/hash.h"
#include "host/codecs/column_packing.h"
#include "host/codecs/scratch_codec.h"
#include "host/helper_threads.h"
#include "stream/sorter.h"
#include "support/rig.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

struct StartedCodec {
  explicit StartedCodec(std::size_t frame_bytes, bool waits_for_disk = false)
      : codec([=] { return waits_for_disk; }), memory(codec.memory_for(frame_bytes)) {
    EXPECT_TRUE(codec.start(memory, frame_bytes));
  }
  std::vector<std::byte> pack(const std::vector<Word>& words, Content content) {
    std::vector<std::byte> packed(words.size() * sizeof(Word));
    packed.resize(codec.pack(memory, words, content, packed));
    return packed;
  }
  bool unpack(const std::vector<std::byte>& packed, std::vector<Word>& into) {
    return codec.unpack(memory, packed, into);
  }

  ScratchCodec codec;
  std::vector<std::byte> memory;
};

// Triangles with consecutive indices and nodes of 20 bits, cut off at `count` words.
std::vector<Word> triangles(std::size_t count) {
  Random random(count);
  std::vector<Word> words;
  for (Word index = 70000; words.size() < count; ++index)
    words.insert(words.end(),
                 {4, index, random.below(1 << 20), random.below(1 << 20), random.below(1 << 20)});
  words.resize(count);
  return words;
}

// Runs of records whose columns have any width, offset, direction and low zeros.
std::vector<Word> random_tables(Random& random) {
  std::vector<Word> words;
  for (Word tables = 1 + random.below(5); tables != 0; --tables) {
    const Word length = random.below(random.below(4) == 0 ? 80 : 8);
    const std::uint64_t seed = random.next();
    for (Word row = random.below(random.below(2) == 0 ? 12 : 300); row != 0; --row) {
      words.push_back(length);
      Random kinds(seed);
      for (Word column = 0; column < length; ++column) {
        const Word noise = low_word(random.next() >> 32 >> kinds.below(33))
                           << kinds.below(2) * kinds.below(32);
        words.push_back(low_word(kinds.next()) + (kinds.below(5) - 2) * row + noise);
      }
    }
    for (Word loose = random.below(2) * random.below(900); loose != 0; --loose)
      words.push_back(low_word(random.next()) >> random.below(32));
  }
  return words;
}

TEST(ColumnPacking, GivesBackAnyWordsAndStaysWithinItsRoom) {
  Random random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    const std::vector<Word> words = random_tables(random);
    std::vector<std::byte> roomy(words.size() * 12 + 64);
    const std::size_t size = pack_columns(words, roomy);
    std::vector<std::byte> exact(size);
    ASSERT_EQ(pack_columns(words, exact), size);
    std::vector<Word> back(words.size());
    ASSERT_TRUE(unpack_columns(exact, back)) << trial;
    ASSERT_EQ(back, words) << trial;
    std::vector<std::byte> tight(random.below(low_word(size)));
    ASSERT_EQ(pack_columns(words, tight), 0U);
  }
}

TEST(ScratchCodec, PacksTrianglesNearlyToTheBitsOfTheirNodes) {
  EXPECT_LT(StartedCodec(65536).pack(triangles(15000), Content::numbers).size(), 3000 * 66 / 8);
}

// Records of 2 to `longest` words: a key of 32 bits, and then values of 16.
std::vector<Word> ragged_records(Random& random, Word longest, std::size_t least_words) {
  std::vector<Word> words;
  while (words.size() < least_words) {
    const Word length = 2 + random.below(longest - 1);
    words.insert(words.end(), {length, low_word(random.next())});
    for (Word at = 1; at < length; ++at) words.push_back(random.below(1 << 16));
  }
  return words;
}

// Lines of numbers as the rewriter sorts them. One byte in `odd` is any byte at all.
std::vector<Word> keyed_lines(Random& random, Word odd, std::size_t least_words) {
  constexpr std::string_view kLetters = "0123456789 .-+,\n";
  std::vector<Word> words;
  for (Word key = 0; words.size() < least_words; key += random.below(9)) {
    std::string line(20 + random.below(40), ' ');
    for (char& letter : line)
      letter = random.below(odd) == 0 ? static_cast<char>(random.below(256)) : kLetters[random.below(16)];
    const std::size_t padding = 4 - line.size() % 4;
    line.append(padding - 1, '\0').push_back(static_cast<char>(padding));
    words.insert(words.end(), {low_word(2 + line.size() / 4), 0, key});
    words.resize(words.size() + line.size() / 4);
    std::memcpy(&words[words.size() - line.size() / 4], line.data(), line.size());
  }
  return words;
}

TEST(ScratchCodec, KeepsAWideKeyFromSpoilingRecordsOfMixedLengths) {
  Random random(1);
  StartedCodec started(65536);
  for (const Word longest : {3U, 12U, 40U, 300U}) {
    const std::vector<Word> words = ragged_records(random, longest, 15000);
    const std::vector<std::byte> packed = started.pack(words, Content::numbers);
    EXPECT_LT(packed.size(), words.size() * sizeof(Word) * 6 / 10) << longest;
    std::vector<Word> back(words.size());
    ASSERT_TRUE(started.unpack(packed, back));
    EXPECT_EQ(back, words);
  }
}

TEST(ScratchCodec, HalvesDecimalTextAndGivesBackAnyOther) {
  Random random(1);
  StartedCodec started(65536);
  for (int trial = 0; trial < 200; ++trial) {
    const Word odd = 1U << random.below(12);
    std::vector<Word> words = keyed_lines(random, odd, 500 + random.below(9000));
    const bool cut = random.below(8) == 0;
    if (cut) words.pop_back();
    const std::vector<std::byte> packed = started.pack(words, Content::text);
    if (odd >= 256 && !cut) {
      ASSERT_FALSE(packed.empty());
      EXPECT_LT(packed.size(), words.size() * sizeof(Word) * 55 / 100);
    }
    std::vector<Word> back(words.size());
    ASSERT_TRUE(packed.empty() || (started.unpack(packed, back) && back == words)) << trial;
  }
}

// Tetrahedra along a chain, each of which shares three nodes with the one before.
std::vector<Word> chained_tetrahedra(Word count) {
  std::vector<Word> words;
  const auto node = [](Word place) { return mix32(place) >> 8; };
  for (Word at = 0; at < count; ++at)
    words.insert(words.end(), {5, at, node(at + 2), node(at), node(at + 3), node(at + 1)});
  return words;
}

TEST(ScratchCodec, SpendsTimeOnRepeatedNodesOnlyWhileTheDiskIsWaitedFor) {
  constexpr Word kCount = 2000;
  const std::vector<Word> words = chained_tetrahedra(kCount);
  EXPECT_GT(StartedCodec(65536).pack(words, Content::numbers).size(), kCount * 4 * 24 / 8);
  StartedCodec thorough(65536, true);
  const std::vector<std::byte> packed = thorough.pack(words, Content::numbers);
  EXPECT_LT(packed.size(), kCount * (24 + 3 * 9 + 9) / 8);
  std::vector<Word> back(words.size());
  ASSERT_TRUE(thorough.unpack(packed, back));
  EXPECT_EQ(back, words);
}

TEST(ColumnPacking, GivesBackAnyRecordsWithRepeats) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Word> words;
    const Word longest = 1U << random.below(11);
    const Word values = 1U << random.below(12);
    for (const Word least = 1 + random.below(6000); words.size() < least;) {
      words.push_back(random.below(longest) + static_cast<Word>(trial % 2));
      for (Word left = words.back(); left != 0; --left) words.push_back(mix32(random.below(values)));
    }
    std::vector<std::byte> packed(words.size() * 12 + 200);
    packed.resize(pack_repeats(words, packed));
    std::vector<Word> back(words.size());
    ASSERT_TRUE(unpack_columns(packed, back)) << trial;
    ASSERT_EQ(back, words) << trial;
    packed.resize(random.below(low_word(packed.size())));
    ASSERT_FALSE(unpack_columns(packed, back)) << trial;
    ASSERT_EQ(pack_repeats(words, packed), 0U);
  }
}

TEST(ScratchCodec, PacksFramesOfAnyLengthWithinItsMemory) {
  for (const std::size_t frame_bytes : {2048U, 8192U, 65536U}) {
    StartedCodec started(frame_bytes);
    for (std::size_t count = frame_bytes / 4; count >= 64; count = count * 7 / 8) {
      SCOPED_TRACE(count);
      const std::vector<Word> text(count, 0x0A312030);
      for (const auto& [words, content] :
           {std::pair(triangles(count), Content::numbers), {text, Content::text}}) {
        std::vector<Word> back(count);
        ASSERT_TRUE(started.unpack(started.pack(words, content), back));
        ASSERT_EQ(back, words);
      }
    }
  }
}

TEST(ScratchCodec, TakesTheSameMemoryOnEveryMachine) {
  const ScratchCodec codec([] { return false; });
  EXPECT_EQ(codec.memory_for(4096), 140'960U);
  EXPECT_EQ(codec.memory_for(65'536), 371'360U);
}

TEST(ScratchCodec, DeclinesNoiseAndRecovers) {
  StartedCodec started(4096);
  std::vector<Word> noise(1024);
  std::ranges::generate(noise, std::mt19937(1));
  for (const Content content : {Content::numbers, Content::text}) {
    EXPECT_THAT(started.pack(noise, content), IsEmpty());
    EXPECT_FALSE(started.pack(std::vector<Word>(1024, 7), content).empty());
  }
}

TEST(ScratchCodec, RefusesEveryTruncation) {
  StartedCodec started(4096);
  Random random(1);
  for (const auto& [words, content] : {std::pair(triangles(901), Content::numbers),
                                       {ragged_records(random, 12, 900), Content::numbers},
                                       {keyed_lines(random, 100, 900), Content::text}}) {
    const std::vector<std::byte> packed = started.pack(words, content);
    std::vector<Word> back(words.size());
    ASSERT_TRUE(started.unpack(packed, back));
    for (auto end = packed.begin(); end != packed.end(); ++end)
      EXPECT_FALSE(started.unpack(std::vector(packed.begin(), end), back));
  }
}

TEST(HelperThreads, RunsEachTaskOnceWithAnyNumberOfHelpers) {
  struct Count final : Task {
    void run() override { ++runs; }
    int runs = 0;
  };
  for (const std::size_t helpers : {0U, 1U, 3U}) {
    HelperThreads thread_pool(helpers);
    std::array<Count, 4> tasks;
    for (int round = 0; round <= 200; ++round) {
      for (Count& task : tasks) {
        thread_pool.finish(task);
        ASSERT_EQ(task.runs, round);
        if (round < 200) thread_pool.start(task);
      }
    }
  }
}

class SharedStorage final : public Storage {
 public:
  IoFault write(std::uint64_t offset, std::span<const std::byte> data) override {
    const std::lock_guard held(mutex_);
    return writes++ == failing_write ? "the disk is full" : memory_.write(offset, data);
  }
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override {
    const std::lock_guard held(mutex_);
    return memory_.read(offset, into);
  }

  std::size_t writes = 0;
  std::size_t failing_write = SIZE_MAX;

 private:
  std::mutex mutex_;
  MemoryStorage memory_;
};

// Sorts enough to spill several halves while the job writes too. One record is too long for a worker.
// Returns the workspace's message.
std::string sort_in_halves(SharedStorage& storage, ThreadPool* thread_pool) {
  constexpr Word kCount = 40000;
  constexpr Word kLongPlace = 15000;
  const auto key_at = [](Word place) { return mix32(place) % 5000; };
  std::vector<std::byte> memory(std::size_t{6} << 20);
  const ScratchCodec codec;
  Workspace workspace(memory, storage, &codec, nullptr, thread_pool);
  {
    const std::vector<Word> filling(workspace.frame_words() + 100, 7);
    Writer beside(workspace, Content::short_lived);
    Sorter sorter(workspace, workspace.spare(4));
    for (Word place = 0; place < kCount; ++place) {
      sorter.put(key_at(place), place, Words(filling).first(place == kLongPlace ? filling.size() : 60));
      beside.push(place);
    }
    sorter.sort();
    std::vector<std::pair<Word, Word>> found;
    for (Record record; sorter.next(record);) found.emplace_back(record[0], record[1]);
    if (workspace.ok()) {
      std::vector<std::pair<Word, Word>> expected(kCount);
      for (Word place = 0; place < kCount; ++place) expected[place] = {key_at(place), place};
      std::ranges::sort(expected);
      EXPECT_TRUE(found == expected);
    }
  }
  return std::string(workspace.message());
}

TEST(HelperThreads, SortsStablyAndReportsAFaultOnEitherThread) {
  HelperThreads helper(1);
  for (ThreadPool* thread_pool : std::array<ThreadPool*, 2>{nullptr, &helper}) {
    SharedStorage sound;
    ASSERT_EQ(sort_in_halves(sound, thread_pool), "");
    for (std::size_t nth = 0; nth < sound.writes * 3 / 4; nth += sound.writes / 10) {
      SharedStorage faulty;
      faulty.failing_write = nth;
      EXPECT_THAT(sort_in_halves(faulty, thread_pool), HasSubstr("the disk is full")) << nth;
    }
  }
}

}  // namespace
}  // namespace rf::test
