// The C functions as they are built for bare metal.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <refront/refront.h>

#include <cmath>
#include <set>

#include "support/meshes.h"
#include "support/sector_storage.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using Numbers = std::vector<std::int32_t>;

constexpr std::size_t kFirmwareArena = 53 << 10;

struct Results {
  Numbers elements;
  Numbers nodes;
  // For each element its number, its nodes and their slots.
  std::vector<Numbers> prefront;

  bool operator==(const Results&) const = default;
};

// A job in its own memory, on a card that can be made to fail.
struct Board {
  explicit Board(std::size_t bytes = kFirmwareArena, Word sector_bytes = 512,
                 std::size_t card_bytes = 8 << 20)
      : memory(bytes),
        card(sector_bytes, card_bytes / sector_bytes),
        job(refront_create_in(memory.data(), bytes)) {
    EXPECT_EQ(refront_set_storage(job, read, write, this), REFRONT_OK);
    EXPECT_EQ(refront_set_sectors(job, sector_bytes, card_bytes / sector_bytes), REFRONT_OK);
  }
  ~Board() { refront_destroy(job); }

  int transfer(IoFault fault, const void* buffer, std::size_t size) {
    EXPECT_EQ(fault, nullptr) << fault;
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(buffer) % 4, 0U);
    bytes_moved += size;
    return ++calls == failing_call;
  }
  static int read(void* user, std::uint64_t offset, void* into, std::size_t size) {
    Board& board = *static_cast<Board*>(user);
    const std::span bytes(static_cast<std::byte*>(into), size);
    const int status = board.transfer(board.card.read(offset, bytes), into, size);
    if (board.calls == board.flipping_call) flip(bytes, board.calls);
    return status;
  }
  static int write(void* user, std::uint64_t offset, const void* bytes, std::size_t size) {
    Board& board = *static_cast<Board*>(user);
    const int status =
        board.transfer(board.card.write(offset, {static_cast<const std::byte*>(bytes), size}), bytes, size);
    if (board.calls == board.flipping_call) flip({&board.card.bytes[offset], size}, board.calls);
    return status;
  }
  static void flip(std::span<std::byte> bytes, std::uint64_t seed) {
    const Word bit = Random(seed).below(low_word(8 * bytes.size()));
    bytes[bit / 8] ^= std::byte{1} << bit % 8;
  }

  // Returns the first status that is not REFRONT_OK.
  int run(const PlainMesh& mesh, std::int32_t base = 0) {
    results = {};
    Numbers starts{base};
    Numbers nodes;
    for (const auto& element : mesh.elements) {
      for (const Word node : element) nodes.push_back(static_cast<std::int32_t>(node) + base);
      starts.push_back(static_cast<std::int32_t>(nodes.size()) + base);
    }
    const auto element_count = static_cast<std::int32_t>(mesh.elements.size());
    const auto node_count = static_cast<std::int32_t>(mesh.node_count);
    if (const int status = refront_begin(job, node_count, base)) return status;
    if (const int status = refront_add_elements(job, element_count, starts.data(), nodes.data()))
      return status;
    if (const int status = refront_order(job)) return status;
    if (const int status = pull(refront_read_element_order, element_count, results.elements)) return status;
    if (const int status = pull(refront_read_node_order, node_count, results.nodes)) return status;
    for (Numbers step(1), signs(500), slots(500);; results.prefront.push_back(step)) {
      std::int32_t count = 0;
      const int status = refront_read_prefront(job, 500, step.data(), signs.data(), slots.data(), &count);
      if (status != REFRONT_OK || count == 0) return status;
      step.resize(1);
      step.insert(step.end(), signs.begin(), signs.begin() + count);
      step.insert(step.end(), slots.begin(), slots.begin() + count);
    }
  }
  int pull(decltype(&refront_read_node_order) reading, std::int32_t most, Numbers& into) const {
    std::int32_t count = 0;
    into.resize(static_cast<std::size_t>(most) + 1);
    const int status = reading(job, most + 1, into.data(), &count);
    into.resize(static_cast<std::size_t>(count));
    return status;
  }
  [[nodiscard]] double figure(const char* name) const {
    double value = -1;
    EXPECT_EQ(refront_figure(job, name, &value), REFRONT_OK) << message();
    return value;
  }
  [[nodiscard]] std::string message() const { return refront_message(job); }

  std::vector<std::byte> memory;
  SectorStorage card;
  refront_job* job;
  Results results;
  std::uint64_t calls = 0;
  std::uint64_t bytes_moved = 0;
  std::uint64_t failing_call = 0;
  std::uint64_t flipping_call = 0;
};

// Follows the prefront as a solver would, and compares it with the mesh, the keys and the figures.
void expect_sound(const Board& board, const PlainMesh& mesh, std::int32_t base = 0) {
  const Results& results = board.results;
  for (const auto& [key, size] : {std::pair(results.elements, mesh.elements.size()),
                                  std::pair(results.nodes, std::size_t{mesh.node_count})}) {
    const std::set<std::int32_t> distinct(key.begin(), key.end());
    ASSERT_EQ(key.size(), size);
    ASSERT_EQ(distinct.size(), size);
    ASSERT_EQ(*distinct.begin(), base);
    ASSERT_EQ(static_cast<std::size_t>(*distinct.rbegin() - base), size - 1);
  }
  ASSERT_EQ(results.prefront.size(), mesh.elements.size());
  std::map<std::int32_t, std::int32_t> node_in_slot;
  std::set<std::int32_t> entered;
  std::size_t largest = 0;
  for (std::size_t place = 0; place < results.prefront.size(); ++place) {
    const Numbers& step = results.prefront[place];
    ASSERT_EQ(step[0], results.elements[place]);
    const auto& nodes = mesh.elements[static_cast<std::size_t>(step[0] - base)];
    ASSERT_EQ(step.size(), 1 + 2 * nodes.size());
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      const std::int32_t node = std::abs(step[1 + at]);
      ASSERT_EQ(static_cast<Word>(results.nodes[static_cast<std::size_t>(node - 1)] - base), nodes[at]);
      const auto [held, was_free] = node_in_slot.emplace(step[1 + nodes.size() + at], node);
      ASSERT_EQ(held->second, node);
      ASSERT_EQ(entered.insert(node).second, was_free);
    }
    largest = std::max(largest, static_cast<std::size_t>(node_in_slot.rbegin()->first));
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      if (step[1 + at] < 0) node_in_slot.erase(step[1 + nodes.size() + at]);
    }
  }
  EXPECT_TRUE(node_in_slot.empty());
  EXPECT_EQ(board.figure("after.front_max"), static_cast<double>(largest));
}

TEST(CoreApi, FindsTheRowsOfAGridInWholeSectors) {
  const PlainMesh mesh = shuffled(quadrilaterals(90, 60), 1);
  Board board;
  ASSERT_EQ(board.run(mesh, 1), REFRONT_OK) << board.message();
  expect_sound(board, mesh, 1);
  EXPECT_LE(board.figure("after.front_max"), 64);
  EXPECT_GT(board.figure("before.front_max"), 4000);
  // The elements take 24 bytes each before they are packed.
  EXPECT_LT(board.bytes_moved, 70 * 24 * mesh.elements.size());
  EXPECT_LT(board.figure("scratch_peak_bytes"), 4 * 24 * mesh.elements.size());
}

TEST(CoreApi, KeepsAnOrderThatItCannotBeat) {
  const PlainMesh mesh = quadrilaterals(1, 300);
  Board board;
  ASSERT_EQ(board.run(mesh), REFRONT_OK);
  EXPECT_TRUE(std::ranges::is_sorted(board.results.elements));
}

PlainMesh hub(Word spokes) {
  PlainMesh mesh{{}, spokes + 2};
  for (Word spoke = 1; spoke <= spokes; ++spoke) mesh.elements.push_back({0, spoke, spoke + 1});
  return mesh;
}

PlainMesh scattered(Word elements, Word nodes, Word width) {
  Random random(width);
  PlainMesh mesh{Rows(elements, std::vector<Word>(width)), nodes};
  for (auto& element : mesh.elements) std::ranges::generate(element, [&] { return random.below(nodes); });
  return mesh;
}

TEST(CoreApi, OrdersAwkwardMeshesInTheLeastArena) {
  const std::vector meshes{ragged_mesh(1, 40),       ragged_mesh(2, 30),     shuffled(tetrahedra(7, 6, 6), 1),
                           shuffled(hub(1500), 1),   scattered(700, 900, 4), scattered(900, 400'000, 2),
                           scattered(60, 3000, 100), scattered(1, 1, 1),     scattered(100, 2000, 27)};
  for (std::size_t at = 0; at < meshes.size(); ++at) {
    for (const Word sector_bytes : {at % 2 == 0 ? 1U : 4096U, 512U}) {
      const PlainMesh& mesh = meshes[at];
      const auto widest = std::ranges::max(mesh.elements, {}, &std::vector<Word>::size).size();
      std::uint64_t least = 0;
      std::uint64_t comfortable = 0;
      ASSERT_EQ(refront_arena_sizes(static_cast<std::int32_t>(mesh.node_count),
                                    static_cast<std::int32_t>(widest), 2, sector_bytes, &least, &comfortable),
                REFRONT_OK);
      Board board(least, sector_bytes, 32 << 20);
      for (const char* method : {"auto", "auda"}) {
        SCOPED_TRACE(testing::Message()
                     << "mesh " << at << ", " << method << ", sectors of " << sector_bytes);
        ASSERT_EQ(refront_set(board.job, "method", method), REFRONT_OK);
        EXPECT_EQ(board.run(mesh), REFRONT_OK) << board.message();
        expect_sound(board, mesh);
      }
    }
  }
}

TEST(CoreApi, GainsLittleBeyondTheComfortableArena) {
  PlainMesh mesh = triangles(70, 70);
  Random random(1);
  std::erase_if(mesh.elements, [&](const auto& /*element*/) { return random.below(8) == 0; });
  mesh = shuffled(mesh, 1);
  std::uint64_t least = 0;
  std::uint64_t comfortable = 0;
  ASSERT_EQ(refront_arena_sizes(static_cast<std::int32_t>(mesh.node_count), 3, 2, 512, &least, &comfortable),
            REFRONT_OK);
  Board modest(comfortable);
  Board ample(20 * comfortable);
  ASSERT_EQ(modest.run(mesh), REFRONT_OK);
  ASSERT_EQ(ample.run(mesh), REFRONT_OK);
  EXPECT_LT(comfortable, 200U << 10);
  EXPECT_LT(modest.figure("after.front_rms"), 1.05 * ample.figure("after.front_rms"));
}

class CoreApiFaults : public testing::TestWithParam<const char*> {
 protected:
  // Makes one run for each of some calls, spread over the whole job. Returns how many of them failed.
  int sweep(std::uint64_t Board::*call) {
    const PlainMesh mesh = shuffled(quadrilaterals(24, 20), 3);
    Board board(44 << 10, 512, 1 << 20);
    EXPECT_EQ(refront_set(board.job, "method", GetParam()), REFRONT_OK);
    EXPECT_EQ(board.run(mesh), REFRONT_OK);
    const Results right = board.results;
    const std::uint64_t calls = board.calls;
    int failed = 0;
    for (std::uint64_t run = 0; run < kRuns; ++run) {
      board.calls = 0;
      board.*call = 1 + run * (calls - 1) / (kRuns - 1);
      if (const int status = board.run(mesh); status != REFRONT_OK) {
        EXPECT_EQ(status, REFRONT_IO_FAULT) << "call " << board.*call << ": " << board.message();
        ++failed;
      } else {
        EXPECT_TRUE(board.results == right) << "call " << board.*call;
      }
    }
    return failed;
  }

#ifdef __SANITIZE_ADDRESS__
  static constexpr int kRuns = 25;
#else
  static constexpr int kRuns = 300;
#endif
};

TEST_P(CoreApiFaults, AFailedTransferEndsInAnError) { EXPECT_EQ(sweep(&Board::failing_call), kRuns); }

// A flip in the unused end of a sector does no harm.
TEST_P(CoreApiFaults, AFlippedBitNeverGivesAWrongOrder) {
  EXPECT_GT(sweep(&Board::flipping_call), kRuns / 3);
}

INSTANTIATE_TEST_SUITE_P(Methods, CoreApiFaults, testing::Values("auto", "auda"));

TEST(CoreApi, SaysWhenTheCardOrTheArenaIsTooSmall) {
  const PlainMesh mesh = shuffled(quadrilaterals(60, 60), 1);
  Board full(kFirmwareArena, 512, 64 << 10);
  EXPECT_EQ(full.run(mesh), REFRONT_IO_FAULT);
  EXPECT_THAT(full.message(), HasSubstr("the scratch is full at 65536 bytes"));
  EXPECT_EQ(refront_order(full.job), REFRONT_IO_FAULT);

  Board cramped;
  EXPECT_EQ(refront_set_arena(cramped.job, full.card.bytes.data(), 12 << 10), REFRONT_OK);
  EXPECT_EQ(cramped.run(mesh), REFRONT_OUT_OF_MEMORY);
  EXPECT_THAT(cramped.message(), HasSubstr("refront_arena_sizes"));
}

TEST(CoreApi, RefusesWhatItLacks) {
  std::vector<std::byte> memory(kFirmwareArena);
  EXPECT_EQ(refront_create_in(memory.data(), 100), nullptr);
  EXPECT_EQ(refront_create_in(nullptr, memory.size()), nullptr);
  refront_job* job = refront_create_in(memory.data() + 1, memory.size() - 1);
  const auto refused = [&](int status, const char* words) {
    EXPECT_EQ(status, REFRONT_BAD_INPUT);
    EXPECT_THAT(refront_message(job), HasSubstr(words));
  };
  refused(refront_set(job, "method", "rcm"), "not method 'rcm'");
  refused(refront_set(job, "threads", "2"), "takes only method");
  refused(refront_set_sectors(job, 500, 0), "power of two");
  refused(refront_begin(job, 4, 0), "call refront_set_storage");
  refused(refront_order(job), "call refront_set_storage");
  EXPECT_EQ(refront_set(job, "minimize", "front"), REFRONT_OK);
  EXPECT_STREQ(refront_message(job), "");
  refront_destroy(job);
  std::uint64_t size = 0;
  EXPECT_EQ(refront_arena_sizes(10, 3, 4, 512, &size, &size), REFRONT_BAD_INPUT);
}

}  // namespace
}  // namespace rf::test
