#pragma once

#include <array>
#include <cstdint>

#include "order/active_nodes.h"
#include "order/block_store.h"
#include "order/order.h"
#include "stream/record_list.h"
#include "stream/sorter.h"

namespace rf {

// The files that an iteration writes. Each follows the order of F.
struct LevelFiles {
  explicit LevelFiles(Workspace& workspace) : elements(workspace), homes(workspace), level_sizes(workspace) {}

  Writer elements;
  Writer homes;  // Under block masking only.
  Writer level_sizes;
};

// What a sweep found out about a component.
struct RootedLevels {
  Word size = 0;
  Word depth = 0;
  Word width = 0;
  // The first element of the last level: its place in the component, and its home.
  Word far_place = 0;
  Word far_home = 0;
};

// Builds one rooted level structure after another (Auda 4.1.I and III). A pass goes through E, moves the
// elements that touch the active set A to B, and leaves the rest in G, the next E. B is grouped by the
// first element of A that each member touches, with ties in the order of the previous iteration.
//
// E is a pool of the elements not yet placed. Under the thesis's maskings it holds all of them; under
// block masking only those of the blocks that the front has reached. Each set is resident if it fits and a
// sequential file if not, and an A too large for its table is taken in several passes.
class LevelSweep {
 public:
  // `blocks` is null unless masking by block. `old_numbers`, by home, is null in the first iteration, when
  // an element's number is its index.
  LevelSweep(Workspace& workspace, const Problem& problem, Masking masking, BlockStore* blocks,
             PagedTable* old_numbers, LevelFiles& files, LevelCounts& counts);

  // Under the thesis's maskings. `reach` is the element's destination, or one more than its old level.
  void offer(Word number, Word reach, Record element) { pool_.put(number, reach, element); }
  // The lowest number in the pool, or kNoWord.
  Word lowest_number();
  // Under block masking. False if this iteration has unmasked the block before.
  bool unmask(Word block);

  // Places the component of the `root_count` elements numbered from `root`, which are in the pool and make
  // the first level. `unplaced` counts the
  // elements that a pass without masking would read.
  RootedLevels sweep(Word root, Word root_count, Word unplaced);

 private:
  void pass();
  Word number_of(Word home, Record element);
  bool link_stays(Word node, Word block);
  bool element_stays(Word number, Word reach_or_home, Record element);
  Word place_level(RootedLevels& levels);

  Workspace& workspace_;
  Masking masking_;
  BlockStore* blocks_;
  PagedTable* old_numbers_;
  LevelFiles& files_;
  LevelCounts& counts_;
  std::size_t memory_;
  ActiveNodes active_nodes_;
  // Element records behind their number and their reach or home; and links, as a node and a block.
  RecordList pool_;
  RecordList active_;
  std::array<RecordList, 2> reached_blocks_;
  std::size_t filling_ = 0;
  Sorter next_level_;
  std::uint64_t active_uses_ = 0;
  Word mask_below_ = 0;
  std::uint64_t compared_ = 0;
};

}  // namespace rf
