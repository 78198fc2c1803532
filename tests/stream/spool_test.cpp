#include "stream/spool.h"

#include <gmock/gmock.h>

#include "base/hash.h"
#include "stream/bit_stack.h"
#include "stream/lean_codec.h"
#include "support/rig.h"

namespace rf::test {
namespace {

Rows random_rows(Random& random, Word count, Word longest) {
  Rows rows(count);
  for (auto& row : rows) {
    row.resize(random.below(random.below(20) == 0 ? longest : 9));
    for (Word& word : row) word = low_word(random.next());
  }
  return rows;
}

// Packs frames whose words all fit a byte, so that packed sizes are not whole words.
class ByteCodec : public Codec {
 public:
  [[nodiscard]] std::size_t memory_for(std::size_t /*frame_bytes*/) const override { return 8; }
  bool start(std::span<std::byte> /*memory*/, std::size_t /*frame_bytes*/) const override { return true; }
  std::size_t pack(std::span<std::byte> /*memory*/, Words words, Content /*content*/,
                   std::span<std::byte> into) const override {
    if (std::ranges::max(words) > 255) return 0;
    std::ranges::transform(words, into.begin(), [](Word word) { return static_cast<std::byte>(word); });
    return words.size();
  }
  bool unpack(std::span<std::byte> /*memory*/, std::span<const std::byte> packed,
              std::span<Word> into) const override {
    if (packed.size() != into.size()) return false;
    std::ranges::transform(packed, into.begin(), [](std::byte byte) { return static_cast<Word>(byte); });
    return true;
  }
};

TEST(LeanCodec, GivesBackWhatItPackedAndSurvivesDamage) {
  const LeanCodec codec;
  std::vector<std::byte> memory(codec.memory_for(4096));
  ASSERT_TRUE(codec.start(memory, 4096));
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    // Columns that are constant, count up or down, repeat earlier words, or are random in any width.
    const Word columns = 1 + random.below(20);
    const Word kinds = low_word(random.next());
    std::vector<Word> words(1 + random.below(700));
    for (Word at = 0; at < words.size(); ++at) {
      const Word column = mix32(kinds + at % columns);
      const std::array choices{column, column + at * (column >> 20) - at * 99,
                               words[at - random.below(std::min(at, 80U) + 1)],
                               low_word(random.next()) >> column / 4 % 32};
      words[at] = choices[column % 4];
    }
    std::vector<std::byte> packed(5 * words.size() + 8);
    packed.resize(codec.pack(memory, words, Content::numbers, packed));
    std::vector<Word> back(words.size());
    ASSERT_TRUE(codec.unpack(memory, packed, back));
    ASSERT_EQ(back, words);
    EXPECT_FALSE(codec.unpack(memory, std::span(packed).first(packed.size() - 1), back));
    EXPECT_EQ(codec.pack(memory, words, Content::numbers, std::span(packed).first(packed.size() / 2)), 0U);
  }
}

TEST(Spool, GivesRecordsBackForwardsAndBackwards) {
  Random random(1);
  for (const Word count : {0U, 1U, 2U, 50U, 3000U}) {
    Rig rig(Workspace::kLeastArena);
    Rows rows = random_rows(random, count, 700);
    const Spool spool = rig.spool_of_records(rows);
    EXPECT_EQ(spool.records(), count);
    EXPECT_EQ(rig.records(spool), rows);
    std::ranges::reverse(rows);
    EXPECT_EQ(rig.records(reversed(rig.workspace, spool)), rows);
    EXPECT_EQ(rig.message(), "");
    EXPECT_EQ(rig.workspace.arena().used(), 0U);
  }
}

TEST(BitStack, ComesBackInTheOrderOfWritingOnceReversed) {
  Rig rig;
  for (const Word count : {0U, 1U, 30U, 31U, 32U, 992U, 993U, 50'000U}) {
    BitWriter writer(rig.workspace);
    for (Word at = 0; at < count; ++at) writer.push(mix32(at + 1) % 2 != 0);
    BackwardBits bits(rig.workspace, reversed_bits(rig.workspace, writer.finish()));
    for (Word at = 0; at < count; ++at) ASSERT_EQ(bits.pop(), mix32(at + 1) % 2 != 0) << count << " " << at;
  }
}

TEST(Spool, ReusesPagesWithoutDisturbingItsNeighbours) {
  Rig rig(Workspace::kLeastArena);
  Random random(2);
  std::vector<Rows> models(6);
  std::vector<Spool> spools(models.size());
  for (int step = 0; step < 300; ++step) {
    const Word at = random.below(low_word(models.size()));
    // The old spool is consumed, wholly or in part, while the new one is written.
    Reader old(rig.workspace, std::move(spools[at]));
    Writer writer(rig.workspace);
    Rows fresh = random_rows(random, random.below(600), 30);
    for (std::size_t row = 0; row < fresh.size(); ++row) {
      Record record;
      ASSERT_EQ(old.next(record), row < models[at].size());
      ASSERT_TRUE(row >= models[at].size() || std::ranges::equal(record, models[at][row]));
      writer.put(fresh[row]);
    }
    spools[at] = writer.finish();
    models[at] = std::move(fresh);
  }
  for (std::size_t at = 0; at < models.size(); ++at) EXPECT_EQ(rig.records(spools[at]), models[at]);
  EXPECT_LT(rig.storage.bytes.size(), rig.workspace.pages().traffic().bytes_written / 10);
}

TEST(Spool, NeverHandsOutAFlippedBit) {
  Random random(3);
  const Rows rows = random_rows(random, 500, 30);
  int noticed = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Rig rig(Workspace::kLeastArena);
    const Spool spool = rig.spool_of_records(rows);
    // The first trials cover the page's link and the first frame's header.
    const Word byte =
        trial < 32 ? static_cast<Word>(trial) : random.below(low_word(rig.storage.bytes.size()));
    rig.storage.bytes[byte] ^= std::byte{1} << random.below(8);
    const Rows read = rig.records(spool);
    ASSERT_LE(read.size(), rows.size());
    ASSERT_TRUE(std::equal(read.begin(), read.end(), rows.begin()));
    ASSERT_EQ(rig.workspace.status().code(), read == rows ? Code::ok : Code::io_fault);
    noticed += rig.workspace.ok() ? 0 : 1;
  }
  // Only the last page's unused link can change unnoticed.
  EXPECT_GE(noticed, 198);
}

TEST(Spool, MixesPackedAndStoredFrames) {
  std::vector<std::byte> memory(Workspace::kLeastArena);
  MemoryStorage storage;
  ByteCodec codec;
  Workspace workspace(memory, storage, &codec);
  ASSERT_TRUE(workspace.compresses());
  constexpr Word kCount = 20003;
  const auto word_at = [](Word at) { return at % 1000 == 0 ? mix32(at) : at % 256; };
  Writer writer(workspace);
  for (Word at = 0; at < kCount; ++at) writer.push(word_at(at));
  Reader reader(workspace, writer.finish());
  for (Word at = 0; at < kCount; ++at) ASSERT_EQ(reader.pop(), word_at(at));
  EXPECT_TRUE(reader.done());
  EXPECT_TRUE(workspace.ok());
  EXPECT_LT(storage.bytes.size(), kCount * sizeof(Word) / 2);
}

TEST(Spool, SeeksToMarksAmongPackedAndStoredFrames) {
  struct Part {
    std::vector<Word> words;
    ScratchAddress mark;
  };
  std::vector<std::byte> memory(Workspace::kLeastArena);
  MemoryStorage storage;
  const ByteCodec codec;
  Workspace workspace(memory, storage, &codec);
  Random random(1);
  std::vector<Part> parts(60);
  Writer writer(workspace);
  for (Part& part : parts) {
    part.mark = writer.mark();
    const Word bound = random.below(2) == 0 ? 256 : kNoWord;
    part.words.resize(1 + random.below(200));
    for (Word& word : part.words) writer.push(word = random.below(bound));
  }
  const Spool spool = writer.finish();
  Reader reader(workspace, spool);
  for (int visit = 0; visit < 200; ++visit) {
    const Part& part = parts[random.below(60)];
    reader.seek(part.mark, part.words.size());
    std::vector<Word> found;
    while (!reader.done()) found.push_back(reader.pop());
    ASSERT_EQ(found, part.words) << workspace.message();
  }
}

TEST(Workspace, RefusesATinyArenaAndNamesOneThatHoldsAWideRecord) {
  EXPECT_EQ(Rig(Workspace::kLeastArena - 1).workspace.status().code(), Code::over_budget);
  Rig small(Workspace::kLeastArena);
  ASSERT_EQ(small.workspace.fit_records(5000).code(), Code::over_budget);
  EXPECT_TRUE(Rig(small.workspace.needed_arena()).workspace.fit_records(5000).ok());
}

}  // namespace
}  // namespace rf::test
