// Scratch on a storage that takes only whole sectors.

#include <gmock/gmock.h>

#include "base/hash.h"
#include "host/codecs/scratch_codec.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "stream/paged_table.h"
#include "stream/permutation.h"
#include "support/mesh_files.h"
#include "support/sector_storage.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

struct Device {
  Word sector_bytes;
  std::size_t arena_kib;
};

void PrintTo(const Device& device, std::ostream* out) { *out << device.sector_bytes; }

class OnSectors : public testing::TestWithParam<Device> {
 protected:
  // Half of the records pack well. A few are longer than a frame.
  Rows random_rows(Word count) {
    Rows rows(count);
    const Word bound = random.below(2) == 0 ? 50 : kNoWord;
    for (auto& row : rows) {
      row.resize(random.below(2000) == 0 ? low_word(workspace.frame_words()) + random.below(99) : 7);
      for (Word& word : row) word = random.below(bound);
    }
    return rows;
  }
  Spool spool_of(const Rows& rows) {
    Writer writer(workspace);
    for (const auto& row : rows) writer.put(row);
    return writer.finish();
  }
  template <class Source>
  static Rows rows_of(Source&& source) {
    Rows rows;
    for (Record record; source.next(record);) rows.emplace_back(record.begin(), record.end());
    return rows;
  }
  [[nodiscard]] Word rows_in_arena() const { return low_word(memory.size() / 32); }
  const ScratchTraffic& traffic() { return workspace.pages().traffic(); }

  Random random{1};
  std::vector<std::byte> memory{GetParam().arena_kib << 10};
  SectorStorage storage{GetParam().sector_bytes, memory.size() * 16 / GetParam().sector_bytes};
  ScratchCodec codec;
  Workspace workspace{memory, storage, &codec};
};

// The larger arena has room for the codec.
INSTANTIATE_TEST_SUITE_P(Devices, OnSectors, testing::Values(Device{512, 53}, Device{4096, 1400}));

TEST_P(OnSectors, SpoolsComeBackWhilePagesAreReused) {
  EXPECT_EQ(workspace.compresses(), GetParam().sector_bytes == 4096);
  std::vector<Rows> models(4);
  std::vector<Spool> spools(models.size());
  while (workspace.ok() && traffic().bytes_written < 2 * storage.capacity()) {
    const Word at = random.below(low_word(models.size()));
    ASSERT_TRUE(rows_of(Reader(workspace, spools[at])) == models[at]) << workspace.message();
    // The old spool is consumed, wholly or in part, while the new one is written.
    Reader old(workspace, std::move(spools[at]));
    Writer writer(workspace);
    Rows fresh = random_rows(random.below(2 * rows_in_arena()) >> random.below(2) * random.below(12));
    for (std::size_t row = 0; row < fresh.size(); ++row) {
      Record record;
      ASSERT_EQ(old.next(record), row < models[at].size()) << workspace.message();
      ASSERT_TRUE(row >= models[at].size() || std::ranges::equal(record, models[at][row]));
      writer.put(fresh[row]);
    }
    spools[at] = writer.finish();
    models[at] = std::move(fresh);
  }
  for (std::size_t at = 0; at < models.size(); ++at) {
    std::ranges::reverse(models[at]);
    EXPECT_TRUE(rows_of(BackwardReader(workspace, spools[at])) == models[at]);
  }
  EXPECT_EQ(workspace.message(), "");
}

TEST_P(OnSectors, MoreSpoolsAreFreedThanTheListInMemoryHolds) {
  for (int round = 0; round < 4; ++round) {
    std::vector<Rows> models(600);
    std::vector<Spool> spools;
    for (Rows& model : models)
      spools.push_back(spool_of(model = random_rows(random.below(rows_in_arena() / 200))));
    for (std::size_t at = 0; at < models.size(); ++at)
      ASSERT_TRUE(rows_of(Reader(workspace, spools[at])) == models[at]) << workspace.message();
  }
}

TEST_P(OnSectors, ShortFramesCostNoPaddingAndEachSectorMovesOnce) {
  constexpr Word kFrames = 3000;
  constexpr Word kWords = 11;
  Writer writer(workspace, Content::short_lived, kWords);
  for (Word at = 0; at < kFrames * kWords; ++at) writer.push(at);
  Reader reader(workspace, writer.finish());
  EXPECT_EQ(traffic().bytes_read, 0U);
  for (Word at = 0; at < kFrames * kWords; ++at) ASSERT_EQ(reader.pop(), at);
  const std::uint64_t framed = kFrames * (Workspace::kFrameHeaderWords + kWords) * sizeof(Word);
  EXPECT_LT(traffic().bytes_written, framed + framed / 100 + GetParam().sector_bytes);
  EXPECT_EQ(traffic().bytes_read, traffic().bytes_written);
}

TEST_P(OnSectors, AReaderSeeksToAnyMark) {
  std::vector<std::pair<ScratchAddress, Rows>> parts(200);
  Writer writer(workspace);
  for (auto& [mark, rows] : parts) {
    mark = writer.mark();
    for (const auto& row : rows = random_rows(1 + random.below(60))) writer.put(row);
  }
  const Spool spool = writer.finish();
  Reader reader(workspace, spool);
  for (int visit = 0; visit < 1000; ++visit) {
    const auto& [mark, rows] = parts[random.below(200)];
    std::size_t words = 0;
    for (const auto& row : rows) words += row.size() + 1;
    reader.seek(mark, words);
    ASSERT_TRUE(rows_of(reader) == rows) << workspace.message();
  }
}

TEST_P(OnSectors, APagedTableActsLikeAnArrayAndIsFilledWithoutReading) {
  for (const Word count : {700U, 5000U, 8 * rows_in_arena()}) {
    std::vector<Word> model(count);
    for (Word at = 0; at < count; ++at) model[at] = at;
    const ScratchTraffic start = traffic();
    Spool initial = identity(workspace, count);
    const std::uint64_t initial_bytes = traffic().bytes_written - start.bytes_written;
    PagedTable table(workspace, std::move(initial), 2000);
    // Reusing a free page may take a read for its link.
    EXPECT_LE(traffic().bytes_read - start.bytes_read,
              initial_bytes + 2 * std::uint64_t{GetParam().sector_bytes});
    for (int step = 0; step < 3000; ++step) {
      const Word at = random.below(count);
      ASSERT_EQ(table.get(at), model[at]) << workspace.message();
      const Word changed = random.below(count);
      table.set(changed, model[changed] = random.below(1000));
    }
  }
}

TEST_P(OnSectors, AFlippedBitIsNeverHandedOut) {
  const Rows rows = random_rows(rows_in_arena() / 8);
  std::vector<std::byte> other_memory(memory.size());
  for (int trial = 0; trial < 100; ++trial) {
    Workspace fresh(other_memory, storage, &codec);
    Writer writer(fresh);
    for (const auto& row : rows) writer.put(row);
    const Spool spool = writer.finish();
    // All but the last sector is in use.
    const Word byte = random.below(low_word(fresh.pages().traffic().peak_bytes) - GetParam().sector_bytes);
    storage.bytes[byte] ^= std::byte{1} << random.below(8);
    const Rows read = rows_of(Reader(fresh, spool));
    ASSERT_THAT(std::string(fresh.message()), HasSubstr("damaged")) << byte;
    ASSERT_LT(read.size(), rows.size());
    ASSERT_TRUE(std::equal(read.begin(), read.end(), rows.begin()));
  }
}

TEST_P(OnSectors, RunningOutIsAClearError) {
  Writer writer(workspace, Content::short_lived);
  for (std::size_t at = 0; at < storage.capacity() / sizeof(Word); ++at) writer.push(0);
  EXPECT_EQ(workspace.status().code(), Code::io_fault);
  EXPECT_THAT(std::string(workspace.message()), HasSubstr("the scratch is full"));
  EXPECT_GT(traffic().bytes_written, storage.capacity() / 10 * 9);
}

TEST(OnACard, AJobFindsTheSweepOfAStrip) {
  for (const std::string_view method : {"auto", "auda"}) {
    std::vector<std::byte> memory(std::size_t{53} << 10);
    SectorStorage storage(512, 4096);
    Workspace workspace(memory, storage);
    MemoryFiles files(workspace);
    files.content["in"] = gmsh_text(shuffled(quadrilaterals(200, 20), 1));
    RenumberRequest request;
    request.input.path = "in";
    request.output.path = "out";
    request.method = find_method(method);
    RenumberReport report;
    ASSERT_TRUE(renumber(workspace, files, request, report).ok()) << workspace.message();
    EXPECT_LE(report.after.front.max, 2U * 23);
  }
}

}  // namespace
}  // namespace rf::test
