#include "order/auda/far_side.h"

#include <optional>
#include <utility>

#include "order/auda/block_mask.h"

namespace rf::auda {
namespace {

// Builds levels as an Iteration does, but keeps no numbers and no F. It takes all the spare memory.
class Sweep {
 public:
  // `mask` has begun an iteration.
  Sweep(Workspace& workspace, const Problem& problem, BlockMask& mask)
      : workspace_(workspace), mask_(mask), active_(workspace, problem) {}

  // Each of the three ways to start a component fills B.
  void start_at_position(Word position) {
    mask_.unmask_at(active_.e(), position);
    active_.take_roots([&](const Entry& entry) { return BlockMask::store_position(entry) == position; });
  }
  void start_at_lowest() {
    const std::optional<Word> lowest = mask_.enter_component(active_.e(), std::nullopt);
    active_.take_roots([&](const Entry& entry) { return entry.number == lowest; });
  }
  // Reads store positions up to a kNoWord. Their elements are the first level, in that order.
  void start_along(Reader& side) {
    for (Word position = side.pop(); position != kNoWord && workspace_.ok(); position = side.pop()) {
      mask_.unmask_at(active_.e(), position);
      active_.add_to_a({&position, 1});
    }
    active_.find_b([&] {
      active_.e().pass(
          [&](const Entry& entry) { return active_.compare(entry, BlockMask::store_position(entry)); });
    });
  }

  // Places the component, and calls `place(entry, level)`. Returns the number of levels.
  template <class Place>
  Word run(Place place) {
    Word level = 0;
    for (; workspace_.ok() && active_.advance([&](const Entry& entry) { place(entry, level); }) != 0; ++level)
      find_b();
    return level;
  }

 private:
  void find_b() {
    active_.find_b([&] { mask_.pass(active_.e(), active_); });
  }

  Workspace& workspace_;
  BlockMask& mask_;
  ActiveSet active_;
};

// The last level of each component, as Sweep::start_along reads it. Empty if `may_refuse`, and the level is
// so much wider than the mean that it must be two sides.
[[gnu::noinline]] Spool far_sides(Workspace& workspace, const Problem& problem, BlockMask& mask,
                                  std::optional<Word> start, bool may_refuse) {
  mask.begin_iteration(nullptr);
  Writer sides(workspace);
  RecordList last_level(workspace, kLastLevelShare.of(workspace.spare(kOverflowStreams)));
  Sweep sweep(workspace, problem, mask);
  for (Word unplaced = problem.element_count(); unplaced != 0 && workspace.ok(); start.reset()) {
    start ? sweep.start_at_position(*start) : sweep.start_at_lowest();
    Word size = 0;
    Word listed_level = 0;
    const Word depth = sweep.run([&](const Entry& entry, Word level) {
      if (std::exchange(listed_level, level) != level) last_level.drain([](Record /*record*/) {});
      last_level.put(BlockMask::store_position(entry));
      ++size;
    });
    if (start && may_refuse && static_cast<double>(last_level.size()) * depth > kTwoSidesWidth * size)
      return {};
    last_level.drain([&](Record record) { sides.push(record[0]); });
    sides.push(kNoWord);
    unplaced -= size;
  }
  return sides.finish();
}

[[gnu::noinline]] MarkedElements levels_along(Workspace& workspace, const Problem& problem, BlockMask& mask,
                                              Spool far_sides) {
  mask.begin_iteration(nullptr);
  Reader sides(workspace, std::move(far_sides));
  MarkedWriter elements(workspace, problem.node_count);
  Sweep sweep(workspace, problem, mask);
  while (!sides.done()) {
    sweep.start_along(sides);
    sweep.run([&](const Entry& entry, Word /*level*/) { elements.put(entry.element); });
  }
  return elements.finish();
}

}  // namespace
}  // namespace rf::auda

namespace rf {

MarkedElements levels_from_far_side(Workspace& workspace, const Problem& problem, Aggregates&& aggregates,
                                    std::span<Word> starts) {
  using namespace auda;
  BlockMask mask(workspace, BlockStore::lay_out(workspace, std::move(aggregates), starts));
  Spool sides;
  for (std::size_t at = 0; sides.empty() && workspace.ok() && !problem.elements.empty(); ++at) {
    sides = far_sides(workspace, problem, mask, starts.empty() ? std::nullopt : std::optional(starts[at]),
                      at + 1 < starts.size());
    mask.end_iteration();
  }
  return levels_along(workspace, problem, mask, std::move(sides));
}

}  // namespace rf
