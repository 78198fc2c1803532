#include "order/block_store.h"

#include <utility>

#include "mesh/mesh.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

Spool homes_of_elements(Workspace& workspace, const Spool& blocks) {
  Writer residents(workspace);
  Record record;
  for (Reader reader(workspace, blocks); reader.next(record);) {
    for (const Word element : Block(record).members) residents.push(element);
  }
  return inverse(workspace, residents.finish());
}

}  // namespace

BlockStore::Layout BlockStore::lay_out(Workspace& workspace, const Problem& problem, Spool blocks) {
  const Word block_count = low_word(blocks.records());
  Reader homes(workspace, homes_of_elements(workspace, blocks));
  Reader block_reader(workspace, std::move(blocks));
  Writer store(workspace);
  Writer directory(workspace);
  Sorter by_home(workspace, workspace.spare());
  Record record;
  for (Reader reader(workspace, problem.elements); reader.next(record);) by_home.put(homes.pop(), record);
  by_home.sort();

  Word home = 0;
  for (Record block_record; block_reader.next(block_record);) {
    const Block block(block_record);
    const ScratchAddress start = store.mark();
    store.put(block.links);
    std::size_t words = block.links.size() + 1;
    for (std::size_t member = 0; member < block.members.size() && by_home.next(record); ++member) {
      store.put(record.subspan(1));
      words += record.size();
    }
    for (const Word value : {raw(start.page), start.offset, home, low_word(words), store.stored_after_mark()})
      directory.push(value);
    home += low_word(block.members.size());
  }
  return {store.finish(), directory.finish(), block_count};
}

BlockStore::BlockStore(Workspace& workspace, Layout layout, std::size_t memory)
    : workspace_(workspace),
      claim_memory_(memory / 2),
      blocks_(std::move(layout.blocks)),
      block_count_(layout.block_count),
      reader_(workspace, blocks_),
      directory_(workspace, std::move(layout.directory),
                 PagedTable::memory_for(std::uint64_t{block_count_} * kFields, 2 * memory, memory / 2)) {}

void BlockStore::mask_all() {
  claimed_.reset();
  Writer bits(workspace_);
  for (Word word = 0; word <= block_count_ / 32; ++word) bits.push(0);
  claimed_.emplace(workspace_, bits.finish(), claim_memory_);
}

Word BlockStore::block_at(Word home) {
  Word block = 0;
  for (Word beyond = block_count_; beyond - block > 1;) {
    const Word middle = block + (beyond - block) / 2;
    (field(middle, kFirstHome) <= home ? block : beyond) = middle;
  }
  return block;
}

Word BlockStore::block_holding(ElementIndex element) {
  for (Word block = 0; block < block_count_; ++block) {
    bool found = false;
    read(
        block, [](Word /*node*/, Word /*other*/) {},
        [&](Word /*home*/, Record record) { found = found || element_index(record) == raw(element); });
    if (found) return block;
  }
  return 0;
}

}  // namespace rf
