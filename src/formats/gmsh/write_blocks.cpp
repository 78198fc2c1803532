// Writes version 4.1.

#include <algorithm>
#include <array>
#include <utility>

#include "formats/gmsh/write.h"
#include "stream/sorter.h"

namespace rf::gmsh {
namespace {

// The parts of a block are output records, which sort by its key and then in this order.
enum class Part : std::uint8_t { header, rows, coordinates };

std::uint64_t record_key(std::uint64_t block_key, Part part) { return block_key << 2 | raw(part); }

// Tells the key of the block that each listed node or element goes in, in turn.
class BlockKeys {
 public:
  explicit BlockKeys(BlockLayout layout) : layout_(layout) {}

  std::uint64_t next(const Slot& slot) {
    if (std::exchange(block_, slot.block) != slot.block) ++runs_;
    return layout_ == BlockLayout::run ? runs_ : slot.block;
  }

 private:
  BlockLayout layout_;
  // No block has this number.
  std::uint64_t block_ = ~std::uint64_t{0};
  std::uint64_t runs_ = 0;
};

class BlockWriter {
 public:
  BlockWriter(Workspace& workspace, const Listing& listing, Output& output)
      : workspace_(workspace), listing_(listing), output_(output), layout_(listing.mesh().blocks()) {}

  void write_nodes(const Spool& slots) {
    MeshSource& mesh = listing_.mesh();
    output_.write("$Nodes\n");
    write_headers(slots, mesh.node_count(), listing_.node_tags());
    Reader reader(workspace_, slots);
    BlockKeys keys(layout_);
    for (const SourceNode& node : nodes_in(mesh)) {
      const Slot slot = Slot::pop(reader);
      const std::uint64_t key = keys.next(slot);
      output_.begin_record(record_key(key, Part::rows));
      print(output_, slot.tag, "\n");
      output_.begin_record(record_key(key, Part::coordinates));
      print(output_, node.point, "\n");
    }
    output_.end_records();
    output_.write("$EndNodes\n");
  }

  void write_elements(const Spool& slots) {
    output_.write("$Elements\n");
    write_headers(slots, listing_.element_count(), listing_.element_tags());
    Reader reader(workspace_, slots);
    BlockKeys keys(layout_);
    listing_.each_element([&](const ListedElement& element) {
      const Slot slot = Slot::pop(reader);
      if (slot.copies == 0) return;
      output_.begin_record(record_key(keys.next(slot), Part::rows));
      output_.write_number(slot.tag);
      listing_.write_nodes_of(element, output_);
      output_.write("\n");
    });
    output_.end_records();
    output_.write("$EndElements\n");
  }

  [[nodiscard]] bool position_follows_tags() const { return position_follows_tags_; }

 private:
  // A record for each listed slot, sorted by its block's key: that key and its `block`.
  Spool sorted_slots(const Spool& slots) {
    Reader reader(workspace_, slots);
    Sorter sorter(workspace_, workspace_.spare(), KeyWords::two);
    BlockKeys keys(layout_);
    std::uint64_t previous = 0;
    while (!reader.done()) {
      const Slot slot = Slot::pop(reader);
      if (slot.copies == 0) continue;
      const std::uint64_t key = keys.next(slot);
      if (key < std::exchange(previous, key)) position_follows_tags_ = false;
      sorter.put(high_word(key), low_word(key), high_word(slot.block), low_word(slot.block));
    }
    return sorter.to_spool();
  }

  // A record for each block: the same, and the number of its rows.
  Spool blocks_of(const Spool& slots) {
    Reader sorted(workspace_, sorted_slots(slots));
    Writer blocks(workspace_);
    Record slot;
    for (bool more = sorted.next(slot); more;) {
      const std::array block{slot[0], slot[1], slot[2], slot[3]};
      Word rows = 0;
      for (; more && std::ranges::equal(slot, block); more = sorted.next(slot)) ++rows;
      blocks.put(block, rows);
    }
    return blocks.finish();
  }

  void write_headers(const Spool& slots, std::uint64_t total, IdRange tags) {
    Spool blocks = blocks_of(slots);
    print(output_, blocks.records(), " ", total, " ", tags.least, " ", tags.greatest, "\n");
    Reader reader(workspace_, std::move(blocks));
    for (Record block; reader.next(block);) {
      const BlockKind kind = BlockKind::unpack(join_words(block[2], block[3]));
      output_.begin_record(record_key(join_words(block[0], block[1]), Part::header));
      print(output_, kind.entity.dimension, " ", kind.entity.tag, " ", kind.type, " ", block[4], "\n");
    }
  }

  Workspace& workspace_;
  const Listing& listing_;
  Output& output_;
  BlockLayout layout_;
  bool position_follows_tags_ = true;
};

}  // namespace

Status write_version_41(Workspace& workspace, MeshSource& mesh, Output& output) {
  const Listing listing(workspace, mesh, Version::v41);
  write_preamble(mesh, "4.1", output);
  const Slots slots = write_entities(workspace, listing, output);
  BlockWriter blocks(workspace, listing, output);
  blocks.write_nodes(slots.of_nodes);
  blocks.write_elements(slots.of_elements);
  write_periodic(workspace, listing, Version::v41, output);
  write_fields(workspace, mesh.extras(), slots, !blocks.position_follows_tags(), output);
  if (!blocks.position_follows_tags()) {
    workspace.warn(
        "with one block for each entity only the tags show the order, and readers that go by position ",
        "will not see it");
  }
  return workspace.status();
}

}  // namespace rf::gmsh
