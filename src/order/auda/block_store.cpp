#include "order/auda/block_store.h"

#include <algorithm>
#include <utility>

#include "mesh/element.h"
#include "order/auda/block_numbers.h"
#include "order/auda/tuning.h"
#include "stream/keyed_table.h"
#include "stream/sorter.h"

namespace rf::auda {
namespace {

// Makes the links lead to blocks, and drops those within a block. The patches that hold a node are linked in
// a ring, so the links that are left still lead round all the blocks that hold it.
[[gnu::noinline]] Spool links_between_blocks(Workspace& workspace, PatchLinks links,
                                             const BlockOfPatches& blocks) {
  Writer result(workspace);
  Buffer<Word> kept(workspace, links.extent().widest_frame, "a patch");
  Reader own_blocks(workspace, blocks);
  KeyedTable<LookUp> block_of(workspace, low_word(blocks.words()), workspace.spare(), &blocks);
  Record record;
  if (!block_of.resident()) {
    for (Reader reader(workspace, links); reader.next(record);) {
      for (std::size_t at = 1; at < record.size(); at += 2) block_of.request(record[at]);
    }
    block_of.resolve();
  }
  for (Reader reader(workspace, std::move(links)); reader.next(record);) {
    const Word own = own_blocks.pop();
    std::size_t words = 0;
    for (std::size_t at = 0; at < record.size(); at += 2) {
      kept[words] = record[at];
      kept[words + 1] = block_of.reply(record[at + 1]);
      words += kept[words + 1] != own ? 2U : 0U;
    }
    result.put(kept.first(words));
  }
  return result.finish();
}

// Puts each patch's links and then the patch, both after their block.
[[gnu::noinline]] void put_by_block(Workspace& workspace, Spool blocks, Spool links, PatchFile patches,
                                    Sorter& by_block) {
  Reader block_reader(workspace, std::move(blocks));
  Reader link_reader(workspace, std::move(links));
  Reader patch_reader(workspace, std::move(patches));
  for (Record own_links, patch; link_reader.next(own_links) && patch_reader.next(patch);) {
    const Word block = block_reader.pop();
    by_block.put(block, own_links);
    by_block.put(block, patch);
  }
}

}  // namespace

BlockStore::Layout BlockStore::lay_out(Workspace& workspace, Aggregates&& aggregates,
                                       std::span<Word> starts) {
  BlockOfPatches blocks = number_blocks(workspace, aggregates);
  Spool links = links_between_blocks(workspace, std::move(aggregates.links), blocks);
  Sorter by_block(workspace, workspace.spare(4));
  put_by_block(workspace, std::move(blocks), std::move(links), std::move(aggregates.patches), by_block);
  Writer store(workspace);
  Writer directory(workspace);
  by_block.sort();

  Word position = 0;
  const auto place = [&](Record element) {
    for (Word& start : starts) start = start == element_index(element) ? position | kMark : start;
    ++position;
  };
  Word block = 0;
  Record record;
  for (bool more = by_block.next(record); more && workspace.ok(); ++block) {
    const ScratchAddress start = store.mark();
    const Word first_position = position;
    std::size_t words = 0;
    for (bool is_patch = false; more && record.front() == block; more = by_block.next(record)) {
      store.put(record.subspan(1));
      words += record.size();
      if (std::exchange(is_patch, !is_patch)) Patch::in(record.subspan(1)).for_each(place);
    }
    for (const Word value : {raw(start.page), start.offset, first_position, low_word(words)})
      directory.push(value);
  }
  for (Word& start : starts) start &= ~kMark;
  return {store.finish(), directory.finish(), block};
}

BlockStore::BlockStore(Workspace& workspace, Layout layout, std::size_t memory)
    : workspace_(workspace),
      retires_(workspace.arena().capacity() >= kLeastArenaForNesting),
      memory_(memory),
      blocks_(std::move(layout.blocks)),
      block_count_(layout.block_count),
      reader_(workspace, blocks_),
      directory_(workspace, std::move(layout.directory),
                 PagedTable::memory_for(std::uint64_t{block_count_} * kFields, 3 * memory, memory / 2)) {}

void BlockStore::mask_all() {
  states_.reset();
  Writer bits(workspace_);
  const Word words = bit_of(block_count_, kClaimed) / 32 + 1;
  for (Word word = 0; word < words; ++word) bits.push(0);
  states_.emplace(workspace_, bits.finish(), PagedTable::memory_for(words, 3 * memory_, memory_ / 2));
}

BlockStore::Positions BlockStore::retire(Word block) {
  if (!retires_) return {};
  set(block, kRetired);
  Word first = block;
  Word beyond = block + 1;
  while (first != 0 && block - first < kRetiredReach && has(first - 1, kRetired)) --first;
  while (beyond < block_count_ && beyond - block < kRetiredReach && has(beyond, kRetired)) ++beyond;
  // The directory does not say where the last block ends.
  beyond = std::min(beyond, block_count_ - 1);
  const ScratchAddress begin = address_of(first);
  const ScratchAddress end = address_of(beyond);
  if (workspace_.ok()) workspace_.pages().forget(begin, end);
  return {field(first, kFirstPosition), field(beyond, kFirstPosition)};
}

Word BlockStore::block_at(Word position) {
  Word block = 0;
  for (Word beyond = block_count_; beyond - block > 1;) {
    const Word middle = block + (beyond - block) / 2;
    (field(middle, kFirstPosition) <= position ? block : beyond) = middle;
  }
  return block;
}

}  // namespace rf::auda
