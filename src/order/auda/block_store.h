#pragma once

#include <optional>
#include <span>

#include "order/aggregates/aggregates.h"
#include "stream/paged_table.h"

namespace rf::auda {

// The elements, laid out block by block, so that a block stays masked, unread and compressed until the front
// reaches it. A block is connected. An element's position is its place in this layout. Nothing is
// resident for each block.
class BlockStore {
 public:
  // What a store is made of; building it takes all the spare memory.
  struct Layout {
    // Two records for each patch: those of its links that leave its block, and the patch.
    Spool blocks;
    Spool directory;
    Word block_count = 0;
  };
  // Also replaces each of the element indices in `starts` by the element's position.
  static Layout lay_out(Workspace& workspace, Aggregates&& aggregates, std::span<Word> starts);

  BlockStore(Workspace& workspace, Layout layout, std::size_t memory);

  [[nodiscard]] Word block_count() const { return block_count_; }
  Word block_at(Word position);

  // True the first time it is asked about a block since `mask_all`.
  bool claim(Word block) { return !set(block, kClaimed); }
  void mask_all();

  // Calls `link(node, other_block)` for each link of the block, and `element(position, record)` for each
  // member.
  template <class Link, class Element>
  void read(Word block, Link link, Element element) {
    reader_.seek(address_of(block), field(block, kWords));
    Word position = field(block, kFirstPosition);
    for (Record links, patch; reader_.next(links);) {
      for (std::size_t at = 0; at < links.size(); at += 2) link(links[at], links[at + 1]);
      if (reader_.next(patch)) Patch::in(patch).for_each([&](Record record) { element(position++, record); });
    }
  }

  struct Positions {
    Word begin = 0;
    Word end = 0;
  };
  // Call once a block has been read. Lets a cache drop it, with its neighbours on the disk that have been
  // read before, and returns the positions of them all. In a small cache they would push out those that wait.
  Positions retire(Word block);

 private:
  // Each block has a bit for each of these flags. The second is stored only if blocks are ever retired.
  enum State : std::uint8_t { kClaimed, kRetired };
  [[nodiscard]] Word bit_of(Word block, State state) const { return (retires_ ? 2 * block : block) + state; }
  bool has(Word block, State state) {
    const Word bit = bit_of(block, state);
    return (states_->get(bit / 32) >> bit % 32 & 1) != 0;
  }
  // Returns whether it was set before.
  bool set(Word block, State state) {
    if (has(block, state)) return true;
    const Word bit = bit_of(block, state);
    states_->set(bit / 32, states_->get(bit / 32) | Word{1} << bit % 32);
    return false;
  }

  enum Field : std::uint8_t { kPage, kOffset, kFirstPosition, kWords, kFields };
  Word field(Word block, Field which) { return directory_.get(std::uint64_t{block} * kFields + which); }
  ScratchAddress address_of(Word block) { return {Page{field(block, kPage)}, field(block, kOffset)}; }

  Workspace& workspace_;
  bool retires_;
  std::size_t memory_;
  Spool blocks_;
  Word block_count_;
  Reader reader_;
  PagedTable directory_;
  std::optional<PagedTable> states_;
};

}  // namespace rf::auda
