#include "order/auda/auda.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "order/auda/block_mask.h"
#include "order/auda/block_numbers.h"
#include "order/auda/destination_masking.h"
#include "order/auda/iteration.h"
#include "order/auda/level_masking.h"
#include "order/auda/whole_file_mask.h"

namespace rf::auda {
namespace {

// This is kept out of its caller, so that the stack does not hold the aggregates beside the search.
[[gnu::noinline]] BlockStore::Layout blocks_of(Workspace& workspace, const Problem& problem, Word& start) {
  return BlockStore::lay_out(workspace, find_aggregates(workspace, problem, block_size(workspace)),
                             {&start, 1});
}

[[gnu::noinline]] BlockMask block_mask(Workspace& workspace, const Problem& problem,
                                       const OrderOptions& options) {
  Word start = raw(options.start.value_or(ElementIndex{}));
  BlockStore::Layout layout = blocks_of(workspace, problem, start);
  return {workspace, std::move(layout), start};
}

// The search for the deepest level structure (4.1.II).
class DepthSearch {
 public:
  DepthSearch(Workspace& workspace, const Problem& problem, const OrderOptions& options)
      : workspace_(workspace), problem_(problem), options_(options) {}

  Status run(Mask& mask, Ordering& ordering) {
    LevelStructure structure = first_iteration(mask);
    if (structure.f.records() != problem_.element_count() && workspace_.ok()) {
      structure = {};
      structure = components_apart();
    }
    while (!structure.is_settled() && workspace_.ok()) structure = next_iteration(mask, std::move(structure));
    ordering.elements = std::move(structure.f);
    ordering.level_sizes = std::move(structure.level_sizes);
    ordering.level_counts = counts_;
    return workspace_.status();
  }

 private:
  // The previous structure, read in step with the writing of the next.
  struct Previous {
    Reader f;
    Reader level_sizes;
    // Of the next element.
    Word number = 0;
  };

  void count_iteration(std::uint64_t number) {
    counts_.iterations = number;
    counts_.components = counts_.depth = counts_.width = 0;
    workspace_.begin_stage("building levels", 0.7 - 0.4 / static_cast<double>(number));
  }

  void end_component(Iteration& iteration, const Component& component) {
    iteration.f().end_component(component);
    ++counts_.components;
    counts_.depth = std::max<std::uint64_t>(counts_.depth, component.levels.depth);
    counts_.width = std::max<std::uint64_t>(counts_.width, component.levels.width);
  }

  [[nodiscard]] bool settles(const RootedLevels& levels, Word depth_before) const {
    return levels.depth <= depth_before || counts_.iterations == options_.iterations;
  }

  LevelStructure first_iteration(Mask& mask) {
    count_iteration(1);
    mask.begin_iteration(nullptr);
    Iteration iteration(workspace_, problem_, mask, counts_);
    std::optional<ElementIndex> start = options_.start;
    for (Word unplaced = problem_.element_count(); unplaced != 0 && workspace_.ok(); start.reset()) {
      const std::optional<Word> root = mask.enter_component(iteration.e(), start);
      if (!root) break;
      const RootedLevels levels = iteration.build_levels(*root, unplaced);
      // The user's start stays first, unless iterations are asked for too.
      end_component(iteration, {levels, settles(levels, 1) || (start && options_.iterations == 0)});
      unplaced -= levels.size;
    }
    mask.end_iteration();
    return iteration.f().finish();
  }

  // For a mask that takes only one component in the first iteration. From the next iteration on, F lists
  // the components one after another.
  [[gnu::noinline]] LevelStructure components_apart() {
    BlockMask blocks = block_mask(workspace_, problem_, options_);
    return first_iteration(blocks);
  }

  // E := F.
  [[gnu::noinline]] LevelStructure next_iteration(Mask& mask, LevelStructure structure) {
    count_iteration(counts_.iterations + 1);
    if (!mask.reads_previous_f() && structure.settled_count == 0) structure.f = {};
    mask.begin_iteration(&structure);
    Previous previous{Reader(workspace_, std::move(structure.f)),
                      Reader(workspace_, std::move(structure.level_sizes))};
    Reader components(workspace_, std::move(structure.components));
    Iteration iteration(workspace_, problem_, mask, counts_);
    for (Record record; components.next(record);) {
      const Component before = Component::from(record);
      end_component(iteration, before.settled ? copy(before, previous, mask, iteration)
                                              : rebuild(before.levels, previous, mask, iteration));
    }
    mask.end_iteration();
    return iteration.f().finish();
  }

  static Component copy(const Component& settled, Previous& previous, Mask& mask, Iteration& iteration) {
    Record element;
    for (Word left = settled.levels.size; left != 0 && previous.f.next(element); --left) {
      mask.enter(iteration.e(), previous.number++, element, Fate::copied);
      iteration.f().append(element);
    }
    for (Word level = 0; level < settled.levels.depth; ++level)
      iteration.f().end_level(previous.level_sizes.pop() & ~kMark, level == 0);
    return settled;
  }

  Component rebuild(const RootedLevels& before, Previous& previous, Mask& mask, Iteration& iteration) {
    const Word root = previous.number + before.before_last_level;
    for (Word left = before.size; left != 0 && workspace_.ok(); --left, ++previous.number) {
      Record element;
      (void)previous.f.next(element);
      mask.enter(iteration.e(), previous.number, element, previous.number == root ? Fate::root : Fate::waits);
    }
    for (Word level = 0; level < before.depth; ++level) previous.level_sizes.pop();
    if (!workspace_.ok()) return {before, true};
    const RootedLevels levels = iteration.build_levels(root, before.size);
    return {levels, settles(levels, before.depth)};
  }

  Workspace& workspace_;
  const Problem& problem_;
  const OrderOptions& options_;
  LevelCounts counts_;
};

template <class Rule>
Status search_whole_file(DepthSearch& search, Workspace& workspace, const Problem& problem,
                         Ordering& ordering) {
  WholeFileMask<Rule> mask(workspace, problem);
  return search.run(mask, ordering);
}

}  // namespace
}  // namespace rf::auda

namespace rf {

Status order_auda_by_blocks(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                            Ordering& ordering) {
  auda::BlockMask mask = auda::block_mask(workspace, problem, options);
  return auda::DepthSearch(workspace, problem, options).run(mask, ordering);
}

Status order_auda(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                  Ordering& ordering) {
  using namespace auda;
  DepthSearch search(workspace, problem, options);
  switch (options.masking) {
    case Masking::none:
      return search_whole_file<NoMasking>(search, workspace, problem, ordering);
    case Masking::element:
      return search_whole_file<DestinationMasking>(search, workspace, problem, ordering);
    case Masking::level:
      return search_whole_file<LevelMasking>(search, workspace, problem, ordering);
    case Masking::block:
      break;
  }
  return order_auda_by_blocks(workspace, problem, options, ordering);
}

}  // namespace rf
