#pragma once

#include "order/blocks.h"
#include "stream/paged_table.h"

namespace rf {

// E laid out block by block, so that a block stays masked, unread and compressed until the front reaches
// it. An element's place in this layout is its home. Nothing is resident for each block.
class BlockStore {
 public:
  // What a store is made of; building it takes all the spare memory.
  struct Layout {
    Spool blocks;
    Spool directory;
    Word block_count = 0;
  };
  static Layout lay_out(Workspace& workspace, const Problem& problem);

  BlockStore(Workspace& workspace, Layout layout, std::size_t memory);

  [[nodiscard]] Word block_count() const { return block_count_; }
  Word block_at(Word home);
  // Reads blocks until it meets the element.
  Word block_holding(ElementIndex element);

  // True the first time it is asked about a block with this `stamp`, which is never 0.
  bool claim(Word block, Word stamp) {
    if (field(block, kStamp) == stamp) return false;
    directory_.set(std::uint64_t{block} * kFields + kStamp, stamp);
    return true;
  }

  // Calls `link(node, other_block)` for each link of the block, then `element(home, record)` for each member.
  template <class Link, class Element>
  void read(Word block, Link link, Element element) {
    reader_.seek({Page{field(block, kPage)}, field(block, kOffset)}, field(block, kWords));
    Record record;
    if (!reader_.next(record)) return;
    for (std::size_t at = 0; at < record.size(); at += 2) link(record[at], record[at + 1]);
    for (Word home = field(block, kFirstHome); reader_.next(record); ++home) element(home, record);
  }

 private:
  enum Field : std::uint8_t { kPage, kOffset, kFirstHome, kStamp, kWords, kFields };
  Word field(Word block, Field which) { return directory_.get(std::uint64_t{block} * kFields + which); }

  Spool blocks_;
  Word block_count_;
  Reader reader_;
  PagedTable directory_;
};

}  // namespace rf
