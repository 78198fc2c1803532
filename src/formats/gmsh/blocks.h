#pragma once

#include <cstdint>
#include <optional>

#include "formats/gmsh/sections.h"
#include "stream/sorter.h"

namespace rf::gmsh {

// What the records of a version 4 block have in common.
struct BlockClass {
  Entity entity;
  // The element type, or for nodes whether they are parametric.
  Word kind = 0;

  auto operator<=>(const BlockClass&) const = default;
};

struct BlockHeader : BlockClass {
  std::uint64_t count = 0;
};

// Walks the headers of a version 4 $Nodes or $Elements, and divides the section into blocks afresh.
//
// All its rows are sorted together, and each run of rows of one class becomes a block. The headers are known
// only once every row has been met, so they go last into the same sort, under keys that put them in place.
class BlockSection {
 public:
  enum class Rows : std::uint8_t { nodes, elements };

  // Reads the header of the section.
  BlockSection(MshFile& file, Rows rows);

  // Reads the header of the next block that has rows. False at the end of the section.
  [[nodiscard]] bool next_block(BlockHeader& block);
  // Begins the record of the row with this new tag. Call once for each row of the block.
  void begin_row(std::uint64_t tag);
  // Ends a row that the section writes for itself: a header, or the tag of a 4.1 node.
  void drop_row();
  // Writes the headers, and ends the records.
  Blocks finish();

  // For elements that come from IdMap::assembled, where the caller writes both rows and headers in order, and
  // reads neither.
  void write_header(std::uint64_t blocks);
  void write_block_header(const BlockHeader& block);

 private:
  struct RankedClass {
    BlockClass of;
    Word rank = 0;
  };

  BlockHeader read_block_header();
  void enter(const BlockHeader& block);
  Word rank_of(const BlockClass& of);
  void log(std::uint64_t place);
  std::uint64_t write_runs();

  MshFile& file_;
  Rows rows_;
  std::uint64_t blocks_left_ = 0;
  std::uint64_t total_ = 0;
  std::uint64_t found_ = 0;
  IdRange range_;
  BlockClass class_;
  // The place of the present class: 0, unless each entity keeps one block.
  std::uint64_t base_ = 0;
  // The place and class of each row and of each empty block.
  std::optional<Sorter> log_;
  Writer bases_;
  // The classes met, in ascending order, if each entity keeps one block.
  Buffer<RankedClass> classes_;
  Word class_count_ = 0;
};

}  // namespace rf::gmsh
