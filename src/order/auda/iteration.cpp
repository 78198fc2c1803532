#include "order/auda/iteration.h"

#include <algorithm>

namespace rf::auda {

Iteration::Iteration(Workspace& workspace, const Problem& problem, Mask& mask, LevelCounts& counts)
    : workspace_(workspace), mask_(mask), counts_(counts), f_(workspace), active_(workspace, problem) {}

// A := B, and F := F + A. Returns the size of that level.
Word Iteration::place_level(RootedLevels& levels) {
  const Word size = active_.advance([&](const Entry& entry) {
    f_.append(entry.element);
    mask_.note_placed(entry);
  });
  if (size == 0) return 0;
  f_.end_level(size, levels.depth == 0);
  levels = {.size = levels.size + size,
            .depth = levels.depth + 1,
            .width = std::max(levels.width, size),
            .before_last_level = levels.size};
  return size;
}

// Divides E into B and G.
void Iteration::find_next_level(Word unplaced) {
  const std::uint64_t comparisons_before = active_.comparisons();
  std::uint64_t without_mask = 0;
  active_.find_b([&] {
    mask_.pass(e(), active_);
    ++counts_.passes;
    without_mask += unplaced;
  });
  const std::uint64_t compared = active_.comparisons() - comparisons_before;
  counts_.records_read += compared;
  counts_.records_masked += without_mask - std::min(without_mask, compared);
}

RootedLevels Iteration::build_levels(Word root, Word unplaced) {
  active_.take_roots([&](const Entry& entry) { return entry.number == root; });
  mask_.begin_component();
  RootedLevels levels;
  for (Word size_of_a = place_level(levels); size_of_a != 0 && workspace_.ok();) {
    find_next_level(unplaced - levels.size);
    const Word size_of_b = place_level(levels);
    counts_.active_max = std::max<std::uint64_t>(counts_.active_max, std::uint64_t{size_of_a} + size_of_b);
    size_of_a = size_of_b;
  }
  return levels;
}

}  // namespace rf::auda
