#include "formats/gmsh/sections.h"

namespace rf::gmsh {
namespace {

void walk_tag_bound(MshFile& file, std::string_view what, std::optional<std::uint64_t> bound) {
  file.cursor.number(what, file.size_width);
  if (bound) file.cursor.replace(file.cursor.last(), *bound);
}

BlockHeader walk_block_header(MshFile& file) {
  Cursor& cursor = file.cursor;
  BlockHeader block;
  cursor.begin_row("a block header");
  if (file.version == Version::v40) block.entity.tag = cursor.signed_int("an entity tag");
  block.entity.dimension = cursor.signed_int("an entity dimension");
  if (file.version == Version::v41) block.entity.tag = cursor.signed_int("an entity tag");
  block.kind = cursor.number("the type of the block", kInt);
  block.count = cursor.number("the size of the block", file.size_width);
  cursor.end_row();
  if (block.entity.dimension < 0 || block.entity.dimension > 3) {
    (void)file.workspace.reject("a block has dimension ", block.entity.dimension, ", which is not 0 to 3");
  }
  return block;
}

}  // namespace

std::uint64_t walk_text_count(MshFile& file, std::string_view what) {
  file.cursor.set_binary(false);
  const std::uint64_t count = file.cursor.count_row(what, 0);
  file.cursor.set_binary(file.binary);
  return count;
}

Blocks walk_blocks(MshFile& file, std::optional<IdRange> range,
                   void (*walk_block)(MshFile&, const BlockHeader&)) {
  Cursor& cursor = file.cursor;
  cursor.begin_row("the section header");
  const std::uint64_t block_count = cursor.number("the number of blocks", file.size_width);
  const std::uint64_t total = cursor.number("the number of records", file.size_width);
  if (file.version == Version::v41) {
    if (total == 0) range.reset();
    // Two numberings of one mesh must compare equal.
    if (file.purpose == Purpose::compare) range = IdRange{};
    walk_tag_bound(file, "the smallest tag", range ? std::optional(range->least) : std::nullopt);
    walk_tag_bound(file, "the largest tag", range ? std::optional(range->greatest) : std::nullopt);
  }
  cursor.end_row();

  const bool keeps_sizes = file.purpose == Purpose::rewrite;
  Writer sizes = keeps_sizes ? Writer(file.workspace) : Writer();
  std::uint64_t found = 0;
  for (std::uint64_t at = 0; at < block_count && file.ok(); ++at) {
    const BlockHeader block = walk_block_header(file);
    if (block.count > total - found) {
      (void)file.workspace.reject("the blocks hold more than the ", total, " records in the section header");
    }
    found += block.count;
    if (keeps_sizes) sizes.push64(block.count);
    if (file.ok() && block.count != 0) walk_block(file, block);
  }
  if (found != total) {
    (void)file.workspace.reject("the blocks hold ", found, " records, but the section header says ", total);
  }
  return {total, sizes.finish()};
}

void refuse_lone_partition(MshFile& file, std::int32_t partition) {
  (void)file.workspace.reject("this is partition ", partition,
                              " of a split mesh, and shares its tags with the files of the other partitions; "
                              "save the mesh as one file (Mesh.PartitionSplitMeshFiles = 0) and use that");
}

}  // namespace rf::gmsh
