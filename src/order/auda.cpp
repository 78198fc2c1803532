#include "order/auda.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "mesh/mesh.h"
#include "order/level_sweep.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Smaller blocks cost more fetches, and larger ones a thicker pool.
constexpr Word kBlockSize = 48;

struct Component {
  RootedLevels levels;
  bool settled = false;

  void put(Writer& writer) const {
    writer.put(levels.size, levels.depth, levels.width, levels.far_place, levels.far_home, Word{settled});
  }
  static Component from(Record record) {
    return {{record[0], record[1], record[2], record[3], record[4]}, record[5] != 0};
  }
};

// The result of an iteration over all components, which keep their places in F from one to the next.
struct Structure {
  Spool elements;
  Spool homes;
  Spool level_sizes;
  Spool components;
};

// For each element in the order of F, one more than the number of its level.
Spool level_reaches(Workspace& workspace, const Spool& level_sizes) {
  Writer reaches(workspace);
  Word reach = 1;
  for (Reader sizes(workspace, level_sizes); !sizes.done(); ++reach) {
    for (Word left = sizes.pop() & ~kMark; left != 0; --left) reaches.push(reach);
  }
  return reaches.finish();
}

// What of the last level the next iteration starts from.
enum class Roots : std::uint8_t { first_element, whole_level };

class Iterations {
 public:
  Iterations(Workspace& workspace, const Problem& problem, const OrderOptions& options, Roots roots,
             Spool blocks)
      : workspace_(workspace), problem_(problem), options_(options), roots_(roots) {
    if (options.masking != Masking::block) return;
    BlockStore::Layout layout = BlockStore::lay_out(workspace, problem, std::move(blocks));
    blocks_.emplace(workspace, std::move(layout), workspace.spare() / 16);
  }

  Status run(Ordering& ordering) {
    Structure structure = first_iteration();
    while (unsettled_ && workspace_.ok()) structure = next_iteration(std::move(structure));
    ordering.elements = std::move(structure.elements);
    ordering.level_sizes = std::move(structure.level_sizes);
    ordering.level_counts = counts_;
    return workspace_.status();
  }

 private:
  LevelSweep begin_iteration(PagedTable* old_numbers, LevelFiles& files) {
    ++counts_.iterations;
    counts_.components = counts_.depth = counts_.width = 0;
    unsettled_ = false;
    if (blocks_) blocks_->mask_all();
    workspace_.begin_stage("building levels", 0.7 - 0.4 / static_cast<double>(counts_.iterations));
    return {workspace_,  problem_, options_.masking, blocks_ ? &*blocks_ : nullptr,
            old_numbers, files,    counts_};
  }

  void record(const Component& component, Writer& components) {
    component.put(components);
    unsettled_ = unsettled_ || !component.settled;
    any_settled_ = any_settled_ || component.settled;
    ++counts_.components;
    counts_.depth = std::max<std::uint64_t>(counts_.depth, component.levels.depth);
    counts_.width = std::max<std::uint64_t>(counts_.width, component.levels.width);
  }

  [[nodiscard]] bool settles(const RootedLevels& levels, Word depth_before) const {
    return levels.depth <= depth_before || counts_.iterations == options_.iterations;
  }

  static Structure finish(LevelFiles& files, Writer& components) {
    return {files.elements.finish(), files.homes.finish(), files.level_sizes.finish(), components.finish()};
  }

  Structure first_iteration() {
    LevelFiles files(workspace_);
    Writer components(workspace_);
    LevelSweep sweep = begin_iteration(nullptr, files);
    if (!blocks_) {
      Record element;
      for (Reader reader(workspace_, problem_.elements); reader.next(element);) {
        sweep.offer(element_index(element), kNoWord, element);
      }
    }
    Word unplaced = problem_.element_count();
    for (Word next_block = 0; unplaced != 0 && workspace_.ok();) {
      const bool from_start = options_.start && counts_.components == 0;
      if (blocks_ && from_start) {
        sweep.unmask(blocks_->block_holding(*options_.start));
      } else if (blocks_) {
        while (next_block < blocks_->block_count() && !sweep.unmask(next_block)) ++next_block;
      }
      const RootedLevels levels =
          sweep.sweep(from_start ? raw(*options_.start) : sweep.lowest_number(), 1, unplaced);
      record({levels, settles(levels, 1) || (from_start && options_.iterations == 0)}, components);
      unplaced -= levels.size;
    }
    return finish(files, components);
  }

  Spool reaches_in(const Structure& old) {
    if (options_.masking == Masking::element)
      return destinations_of(workspace_, old.elements, problem_.node_count);
    return options_.masking == Masking::level ? level_reaches(workspace_, old.level_sizes) : Spool();
  }

  Structure next_iteration(Structure old) {
    Reader reaches(workspace_, reaches_in(old));
    std::optional<PagedTable> old_numbers;
    if (blocks_) {
      if (!any_settled_ && roots_ == Roots::first_element) old.elements = {};
      Spool by_home = inverse(workspace_, old.homes);
      const std::size_t spare = workspace_.spare();
      const std::size_t memory = PagedTable::memory_for(by_home.words(), spare / 2, spare / 32);
      old_numbers.emplace(workspace_, std::move(by_home), memory);
    }
    Reader elements(workspace_, std::move(old.elements));
    Reader homes(workspace_, std::move(old.homes));
    Reader level_sizes(workspace_, std::move(old.level_sizes));
    Reader old_components(workspace_, std::move(old.components));
    LevelFiles files(workspace_);
    Writer components(workspace_);
    LevelSweep sweep = begin_iteration(old_numbers ? &*old_numbers : nullptr, files);

    Word first = 0;
    for (Record stored; old_components.next(stored);) {
      const Component before = Component::from(stored);
      // A settled component is carried over. Of the others, block masking needs nothing from the old F.
      Record element;
      for (Word place = 0; place < before.levels.size && elements.next(element); ++place) {
        const Word home = homes.pop();
        const Word reach = reaches.pop();
        if (!before.settled && !blocks_) sweep.offer(first + place, reach, element);
        if (!before.settled && roots_ == Roots::whole_level && place > before.levels.far_place) {
          sweep.unmask(blocks_->block_at(home));
        }
        if (before.settled) files.elements.put(element);
        if (before.settled && blocks_) files.homes.push(home);
      }
      for (Word level = 0; level < before.levels.depth; ++level) {
        if (const Word size = level_sizes.pop(); before.settled) files.level_sizes.push(size);
      }
      Component now = before;
      if (!before.settled && workspace_.ok()) {
        if (blocks_) sweep.unmask(blocks_->block_at(before.levels.far_home));
        const Word root_count =
            roots_ == Roots::whole_level ? before.levels.size - before.levels.far_place : 1;
        now.levels = sweep.sweep(first + before.levels.far_place, root_count, before.levels.size);
        now.settled = settles(now.levels, before.levels.depth);
      }
      record(now, components);
      first += before.levels.size;
    }
    return finish(files, components);
  }

  Workspace& workspace_;
  const Problem& problem_;
  const OrderOptions& options_;
  Roots roots_;
  std::optional<BlockStore> blocks_;
  LevelCounts counts_;
  bool unsettled_ = false;
  bool any_settled_ = false;
};

}  // namespace

Status order_auda(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering) {
  Spool blocks = options.masking == Masking::block ? find_blocks(workspace, problem, kBlockSize) : Spool();
  return Iterations(workspace, problem, options, Roots::first_element, std::move(blocks)).run(ordering);
}

Spool levels_from_far_side(Workspace& workspace, const Problem& problem, Spool blocks) {
  const OrderOptions options{.iterations = 2};
  Ordering ordering;
  (void)Iterations(workspace, problem, options, Roots::whole_level, std::move(blocks)).run(ordering);
  return std::move(ordering.elements);
}

}  // namespace rf
