// Whole jobs on two threads, with real scratch. `.ci/run threads` runs them under ThreadSanitizer.

#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <memory>
#include <thread>

#include "host/codecs/scratch_codec.h"
#include "host/directory.h"
#include "host/files/write_behind.h"
#include "host/helper_threads.h"
#include "host/page_warmer.h"
#include "host/tiered_scratch.h"
#include "jobs/renumber/renumber.h"
#include "order/registry.h"
#include "stream/side_step.h"
#include "stream/sorter.h"
#include "support/cluster_route.h"
#include "support/irregular_meshes.h"
#include "support/mesh_files.h"

namespace rf::test {
namespace {

// Watching must not order the two threads, or it would hide their races from the sanitizer.
constexpr std::memory_order kUnordered = std::memory_order_relaxed;

thread_local std::size_t writes_of_this_thread = 0;

// The real scratch file, kept in the state of a small machine. Only there do threads share its trail of
// writes and its count of misses.
class WatchedScratch final : public Storage {
 public:
  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override {
    ++writes_of_this_thread;
    if (!file.cache_is_scarce()) miss_the_cache();
    return file.write(offset, bytes);
  }
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override { return file.read(offset, into); }
  IoFault read_with(const Foresight& foresight, std::uint64_t offset, std::span<std::byte> into) override {
    return file.read_with(foresight, offset, into);
  }
  void forget(std::uint64_t begin, std::uint64_t end) override { file.forget(begin, end); }

  ScratchFile file;

 private:
  // No cache holds a byte beyond the end of the file.
  void miss_the_cache() {
    constexpr std::uint64_t kBeyond = std::uint64_t{1} << 30;
    std::byte byte{};
    EXPECT_NE(file.read_with({kBeyond, kBeyond + 1}, kBeyond, {&byte, 1}), nullptr);
  }
};

// The real pool with one helper. On a busy machine the job's thread might take every task back, so here it
// waits until the helper has begun each.
class WatchedPool final : public ThreadPool {
 public:
  void start(Task& task) override {
    Relay& relay = relays_.try_emplace(&task, task).first->second;
    pool_.start(relay);
    while (!relay.begun.load(kUnordered)) std::this_thread::yield();
  }
  void finish(Task& task) override {
    const auto found = relays_.find(&task);
    if (found == relays_.end()) return;
    pool_.finish(found->second);
    ++(found->second.wrote ? spills : searches);
    relays_.erase(found);
  }
  void lock() override { pool_.lock(); }
  void unlock() override { pool_.unlock(); }

  // The helper's tasks that wrote to scratch, and the others.
  std::size_t spills = 0;
  std::size_t searches = 0;

 private:
  struct Relay final : Task {
    explicit Relay(Task& given) : task(given) {}
    void run() override {
      begun.store(true, kUnordered);
      writes_of_this_thread = 0;
      task.run();
      wrote = writes_of_this_thread != 0;
    }

    Task& task;
    std::atomic<bool> begun = false;
    bool wrote = false;
  };

  std::map<Task*, Relay> relays_;
  HelperThreads pool_{1};
};

// Renumbers a shuffled grid, and returns its figures.
Figures renumber_grid(Word columns, Word rows, std::string_view method, std::size_t arena_mib,
                      ThreadPool& thread_pool, Objective objective = Objective::rms) {
  std::vector<std::byte> memory(arena_mib << 20);
  WatchedScratch scratch;
  const ScratchCodec codec([&] { return scratch.file.cache_is_scarce(); });
  Workspace workspace(memory, scratch, &codec, nullptr, &thread_pool);
  MemoryFiles files(workspace);
  files.content["in"] = gmsh_text(shuffled(quadrilaterals(columns, rows), 1));
  RenumberRequest request;
  request.input.path = "in";
  request.output.path = "out";
  request.method = find_method(method);
  request.objective = objective;
  RenumberReport report;
  (void)scratch.file.open(workspace, testing::TempDir(), PageCache::tiny);
  EXPECT_TRUE(renumber(workspace, files, request, report).ok()) << workspace.message();
  return report.after;
}

// Two jobs, since `auto` on a mesh that spills would take minutes under the sanitizer. Each must find a front
// within twice that of a sweep along the strip, which is its rows plus 3.
TEST(Threads, AHelperSpillsTheRunsOfASort) {
  WatchedPool pool;
  // A sorter shares its work only if it has 5 MiB.
  EXPECT_LE(renumber_grid(2400, 100, "auda", 6, pool).front.max, 2U * 103);
  EXPECT_GT(pool.spills, 1U);
}

// In a job the pool's lock often orders the threads by chance. Here nothing does.
TEST(Threads, ShareAScratchThatMovesFromMemoryToAFile) {
  constexpr Word kCount = 1'500'000;
  const Directory directory;
  std::vector<std::byte> memory(std::size_t{8} << 20);
  std::vector<std::byte> scratch_memory(std::size_t{12} << 20);
  TieredScratch scratch;
  scratch.start(scratch_memory, directory.path(), PageCache::ample);
  WatchedPool pool;
  Workspace workspace(memory, scratch, nullptr, nullptr, &pool);
  Sorter sorter(workspace, workspace.spare());
  for (Word at = kCount; at-- != 0;) {
    sorter.put(at);
    if (at == kCount / 2) scratch.vacate();
  }
  sorter.sort();
  Word count = 0;
  for (Record record; sorter.next(record) && record[0] == count;) ++count;
  EXPECT_EQ(count, kCount) << workspace.message();
  EXPECT_TRUE(scratch.has_file());
}

// 125 MiB would make two runs of half the sorter's memory, or twenty of 6 MiB.
TEST(Threads, AHelperSortsShortRunsFirstInARoomyArena) {
  constexpr std::size_t kArenaBytes = std::size_t{520} << 20;
  constexpr Word kCount = 64'000;
  constexpr Word kKeys = 1000;
  const std::array<Word, 510> padding{};
  const Directory directory;
  // Not cleared, since most of it is never touched.
  const auto memory = std::make_unique_for_overwrite<std::byte[]>(kArenaBytes);
  ScratchFile scratch;
  WatchedPool pool;
  Workspace workspace({memory.get(), kArenaBytes}, scratch, nullptr, nullptr, &pool);
  ASSERT_TRUE(scratch.open(workspace, directory.path(), PageCache::ample).ok());
  Sorter sorter(workspace, workspace.spare());
  for (Word at = 0; at < kCount; ++at) sorter.put(at * 7 % kKeys, at, Words(padding));
  sorter.sort();
  Word count = 0;
  std::uint64_t least = 0;
  for (Record record; sorter.next(record) && join_words(record[0], record[1]) >= least; ++count)
    least = join_words(record[0], record[1]) + 1;
  EXPECT_EQ(count, kCount) << workspace.message();
  // The pool tells its tasks apart only with a WatchedScratch. Here all are spills.
  const std::size_t runs = pool.spills + pool.searches;
  EXPECT_GE(runs, 16U);
  EXPECT_LE(runs, 18U);
}

TEST(Threads, ShareAScratchFileWithATinyCache) {
  Context context({}, nullptr);
  WatchedScratch scratch;
  ASSERT_TRUE(scratch.file.open(context, testing::TempDir(), PageCache::tiny).ok());
  const auto use_every_other_block = [&](std::size_t first) {
    constexpr std::size_t kBlockBytes = 16 << 10;
    for (std::size_t block = first; block < 400; block += 2) {
      const std::vector written(kBlockBytes, static_cast<std::byte>(block));
      std::vector<std::byte> read(kBlockBytes);
      const std::uint64_t offset = block * kBlockBytes;
      ASSERT_EQ(scratch.write(offset, written), nullptr);
      ASSERT_EQ(scratch.read_with({offset, offset + kBlockBytes, true}, offset, read), nullptr);
      ASSERT_TRUE(read == written);
    }
  };
  const std::jthread other(use_every_other_block, 1);
  use_every_other_block(0);
}

TEST(Threads, AHelperRefinesAnOrder) {
  WatchedPool pool;
  EXPECT_LE(renumber_grid(200, 20, "auto", 10, pool).front.max, 2U * 23);
  EXPECT_GT(pool.searches, 1U);
}

// The scratch leaves memory on the way.
Rows order_while_measuring(const PlainMesh& mesh, ThreadPool* thread_pool) {
  const Directory directory;
  std::vector<std::byte> memory(std::size_t{1} << 20);
  std::vector<std::byte> scratch_memory(std::size_t{1} << 20);
  HelperThreads warming_thread(1);
  PageWarmer warmer(warming_thread);
  warmer.start(scratch_memory, memory, std::uint64_t{1} << 30);
  TieredScratch scratch;
  scratch.start(scratch_memory, directory.path(), PageCache::ample);
  Workspace workspace(memory, scratch, nullptr, nullptr, thread_pool);
  Writer records(workspace);
  for (Word index = 0; index < mesh.elements.size(); ++index) records.put(index, mesh.elements[index]);
  const ElementFile elements = records.finish();
  FrontFigures before;
  ElementFile ordered;
  {
    const SideStep measuring(workspace, 128 << 10, [&](Workspace& worker) {
      before = measure_front(worker, elements, mesh.node_count);
    });
    ordered = order_through_clusters(workspace, {elements, mesh.node_count, 3});
  }
  EXPECT_TRUE(scratch.has_file());
  EXPECT_LT(measure_front(workspace, ordered, mesh.node_count).rms, before.rms / 20);
  Rows rows;
  Reader reader(workspace, ordered);
  for (Record element; reader.next(element);) rows.emplace_back(element.begin(), element.end());
  EXPECT_EQ(rows.size(), mesh.elements.size()) << workspace.message();
  return rows;
}

TEST(Threads, AHelperMeasuresAndRefinesBesideTheSloanPassAndChangesNothing) {
  const PlainMesh mesh = irregular_triangles(130, 1);
  WatchedPool pool;
  EXPECT_TRUE(order_while_measuring(mesh, &pool) == order_while_measuring(mesh, nullptr));
  EXPECT_GT(pool.searches, 4U);
}

TEST(Threads, AHelperWritesAnOutputAndItsFaultComesBack) {
  const Directory directory;
  std::vector<std::byte> memory(std::size_t{1} << 20);
  Context context(memory, nullptr);
  std::string text;
  for (Word number = 0; text.size() < 3'000'000; ++number) text += std::to_string(number);
  directory.write("out", "");
  for (const bool is_writable : {false, true}) {
    const os::File file = is_writable ? os::File::create_nameless(directory.path())
                                      : os::File::open_to_read(directory / "out", context);
    WatchedPool pool;
    WriteBehind behind(context, pool, file);
    IoFault fault = nullptr;
    for (std::size_t at = 0; at < text.size() && fault == nullptr; at += 70'001)
      fault = behind.write(std::string_view(text).substr(at, 70'001));
    EXPECT_EQ(fault == nullptr, is_writable);
    EXPECT_EQ(behind.flush() == nullptr, is_writable);
    if (!is_writable) continue;
    std::string back(text.size(), ' ');
    EXPECT_EQ(file.read_at(0, std::as_writable_bytes(std::span(back))), nullptr);
    EXPECT_TRUE(back == text);
    EXPECT_GT(pool.searches, 10U);
  }
}

TEST(Threads, AHelperDissectsParts) {
  WatchedPool pool;
  // Less than a sweep along the strip gives.
  EXPECT_LT(renumber_grid(150, 60, "auto", 2, pool, Objective::fill).factor.value().entries, 151U * 61 * 40);
  EXPECT_GT(pool.searches, 1U);
}

}  // namespace
}  // namespace rf::test
