#include "order/aggregates/aggregates.h"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "mesh/element.h"
#include "order/auda/block_numbers.h"
#include "order/auda/block_store.h"
#include "order/graph/resident_graph.h"
#include "support/meshes.h"

namespace rf::test {
namespace {

// The group of each element, given that of each patch.
std::vector<Word> groups_of_elements(Rig& rig, const PlainMesh& mesh, const Rows& patches,
                                     const Spool& of_patch) {
  const std::vector<Word> groups = rig.words(of_patch);
  std::vector<Word> result(mesh.elements.size(), kNoWord);
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    Patch::in(patches[patch]).for_each([&](Record element) {
      EXPECT_TRUE(std::ranges::equal(element_nodes(element), mesh.elements.at(element_index(element))));
      EXPECT_EQ(std::exchange(result.at(element_index(element)), groups.at(patch)), kNoWord);
    });
  }
  EXPECT_EQ(std::ranges::count(result, kNoWord), 0);
  return result;
}

// For each element, the lowest that it reaches without leaving its group.
std::vector<Word> lowest_reached(const PlainMesh& mesh, const std::vector<Word>& groups) {
  std::vector<Word> lowest(groups.size());
  std::iota(lowest.begin(), lowest.end(), 0);
  const auto find = [&](Word element) {
    while (lowest[element] != element) element = lowest[element] = lowest[lowest[element]];
    return element;
  };
  std::map<std::pair<Word, Word>, Word> holder;
  for (Word element = 0; element < groups.size(); ++element) {
    for (const Word node : mesh.elements[element]) {
      const Word other = find(holder.try_emplace({groups[element], node}, element).first->second);
      const Word own = find(element);
      lowest[std::max(own, other)] = std::min(own, other);
    }
  }
  for (Word element = 0; element < groups.size(); ++element) lowest[element] = find(element);
  return lowest;
}

std::size_t distinct(const std::vector<Word>& words) { return std::set(words.begin(), words.end()).size(); }

TEST(Aggregates, AreConnectedAndHoldEveryElementOnce) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Rig rig(std::size_t{32} << 10 << seed % 5);
    const PlainMesh mesh = ragged_mesh(seed, 60);
    const SpooledMesh spooled(rig, mesh);
    const Aggregates found = find_aggregates(rig.workspace, spooled.problem, 2 + 5 * low_word(seed));
    const std::vector<Word> groups =
        groups_of_elements(rig, mesh, rig.records(found.patches), found.aggregate_of_patch);
    std::vector<Word> sizes(found.graph.size());
    for (const Word group : groups) ++sizes.at(group);
    EXPECT_EQ(sizes, rig.words(found.graph.vertex_weights));
    EXPECT_EQ(distinct(lowest_reached(mesh, groups)), sizes.size());

    const CoarseGraph graph(rig.workspace, found.graph);
    for (Word vertex = 0; vertex < graph.size(); ++vertex) {
      EXPECT_TRUE(std::ranges::is_sorted(graph.neighbours(vertex), {}, &WeightedArc::to));
      for (const WeightedArc arc : graph.neighbours(vertex)) {
        const auto is_reverse = [&](WeightedArc back) {
          return back.to == vertex && back.weight == arc.weight;
        };
        ASSERT_EQ(std::ranges::count_if(graph.neighbours(arc.to), is_reverse), 1);
      }
    }
  }
}

TEST(Aggregates, HaveAboutTheWantedSize) {
  for (const PlainMesh& grid :
       {triangles(100, 100), quadrilaterals(140, 140), tetrahedra(15, 15, 15), bricks(27)}) {
    Rig rig;
    const SpooledMesh spooled(rig, shuffled(grid, 1));
    const std::size_t mean =
        grid.elements.size() / find_aggregates(rig.workspace, spooled.problem, 40).graph.size();
    EXPECT_GE(mean, 27U);
    EXPECT_LE(mean, 80U);
  }
}

TEST(Aggregates, TellALatticeFromAnIrregularMesh) {
  const auto is_lattice = [](const PlainMesh& mesh) {
    Rig rig;
    return find_aggregates(rig.workspace, SpooledMesh(rig, mesh).problem, 10).is_lattice;
  };
  EXPECT_TRUE(is_lattice(triangles(255, 127)));
  EXPECT_TRUE(is_lattice(shuffled(tetrahedra(12, 9, 7), 1)));
  Random random(1);
  PlainMesh flipped = quadrilaterals(80, 80);
  for (std::size_t cell = 0, cells = flipped.elements.size(); cell < cells; ++cell) {
    std::vector<Word> corners = flipped.elements[cell];
    std::rotate(corners.begin(), corners.begin() + random.below(2), corners.end());
    flipped.elements[cell] = {corners[0], corners[1], corners[2]};
    flipped.elements.push_back({corners[0], corners[2], corners[3]});
  }
  EXPECT_FALSE(is_lattice(flipped));
}

TEST(Blocks, AreConnectedAndComponentsStartWithTheirLowestElements) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Rig rig(std::size_t{64} << 10 << seed % 4);
    const PlainMesh mesh = ragged_mesh(seed, 90);
    const SpooledMesh spooled(rig, mesh);
    Aggregates found = find_aggregates(rig.workspace, spooled.problem, 16);
    const Rows patches = rig.records(found.patches);
    const std::vector<Word> blocks =
        groups_of_elements(rig, mesh, patches, auda::number_blocks(rig.workspace, found));
    EXPECT_EQ(distinct(lowest_reached(mesh, blocks)), std::ranges::max(blocks) + 1);
    const std::vector<Word> lowest = lowest_reached(mesh, std::vector<Word>(blocks.size()));
    Word last_start = 0;
    for (Word element = 0; element < blocks.size(); ++element) {
      ASSERT_GE(blocks[element], blocks[lowest[element]]);
      if (lowest[element] != element) continue;
      ASSERT_GE(blocks[element], std::exchange(last_start, blocks[element]));
    }
  }
}

// Spoils the pages that it is told to forget, as far as they lie wholly in the range.
class ForgetfulStorage final : public MemoryStorage {
 public:
  void forget(std::uint64_t begin, std::uint64_t end) override {
    for (std::uint64_t page = (begin + kPage - 1) / kPage; page < end / kPage; ++page) {
      std::fill_n(bytes.data() + page * kPage, kPage, std::byte{0xEE});
      forgotten.insert(page);
    }
  }

  static constexpr std::size_t kPage = 4096;
  std::set<std::uint64_t> forgotten;
};

TEST(Blocks, ACacheMayDropNearlyAllThatWereReadAndNoOthers) {
  std::vector<std::byte> arena(std::size_t{1} << 20);
  ForgetfulStorage storage;
  Workspace workspace(arena, storage);
  const PlainMesh mesh = shuffled(triangles(150, 150), 1);
  Writer writer(workspace);
  for (Word index = 0; index < mesh.elements.size(); ++index) writer.put(index, mesh.elements[index]);
  const ElementFile elements = writer.finish();
  auda::BlockStore::Layout layout = auda::BlockStore::lay_out(
      workspace, find_aggregates(workspace, {elements, mesh.node_count, 3}, 48), {});
  const std::uint64_t pages = layout.blocks.words() * sizeof(Word) / ForgetfulStorage::kPage;
  auda::BlockStore store(workspace, std::move(layout), std::size_t{64} << 10);
  store.mask_all();

  Random random(1);
  std::size_t intact = 0;
  for (const Word block : shuffled_range(store.block_count(), random)) {
    store.read(
        block, [](Word /*node*/, Word /*other*/) {},
        [&](Word /*position*/, Record element) {
          intact +=
              std::ranges::equal(element_nodes(element), mesh.elements.at(element_index(element))) ? 1U : 0U;
        });
    store.retire(block);
  }
  EXPECT_EQ(workspace.message(), "");
  EXPECT_EQ(intact, mesh.elements.size());
  EXPECT_GE(storage.forgotten.size(), pages * 9 / 10);
}

}  // namespace
}  // namespace rf::test
