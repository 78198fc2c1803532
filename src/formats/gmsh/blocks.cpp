#include "formats/gmsh/blocks.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"

namespace rf::gmsh {
namespace {

// A row's place is its tag plus 1, which leaves 0 to a block without rows. If each entity keeps one block,
// the rank of its class stands above these bits.
constexpr unsigned kTagBits = 40;
constexpr unsigned kPlaceBits = 62;

// What is written at one place, in order.
enum class Part : std::uint8_t { section_header, block_header, node_tags, row };

constexpr std::uint64_t key_of(std::uint64_t place, Part part) { return place << 2 | raw(part); }

// The dimension and the kind share a word.
constexpr Word kDimensions = 4;
Word kind_word(const BlockClass& of) {
  return of.kind * kDimensions + static_cast<Word>(of.entity.dimension);
}

Cursor::Number signed_number(std::int32_t value) { return {static_cast<std::uint64_t>(value), kInt, true}; }

std::uint64_t hash_of(const BlockClass& of, std::uint64_t tag) {
  return chain_hash(chain_hash(0, join_words(static_cast<Word>(of.entity.tag), kind_word(of))), tag);
}

}  // namespace

BlockSection::BlockSection(MshFile& file, Rows rows) : file_(file), rows_(rows) {
  Cursor& cursor = file.cursor;
  cursor.begin_row("the section header", (file.version == Version::v41 ? 4 : 2) * file.size_width);
  cursor.take_ending();
  blocks_left_ = cursor.number("the number of blocks", file.size_width);
  total_ = cursor.number("the number of records", file.size_width);
  if (file.version == Version::v41) {
    range_.least = cursor.number("the smallest tag", file.size_width);
    range_.greatest = cursor.number("the largest tag", file.size_width);
  }
  drop_row();
  if (file.purpose != Purpose::rewrite) return;
  if (total_ != 0)
    range_ =
        (rows == Rows::nodes ? file.ids.new_node_range() : file.ids.new_element_range()).value_or(range_);
  if (rows == Rows::elements && file.ids.assembled() != nullptr) {
    found_ = total_;
    return;
  }
  // Leased before the first row, whose sort takes most of what is left.
  log_.emplace(file.workspace, file.workspace.spare(4) / 4, KeyWords::two);
  if (file.blocks == BlockLayout::entity) bases_ = Writer(file.workspace);
}

// A comparison counts lines by what is written.
void BlockSection::drop_row() {
  file_.cursor.drop_row();
  if (file_.purpose == Purpose::compare && !file_.binary) file_.output.write("\n");
}

BlockHeader BlockSection::read_block_header() {
  Cursor& cursor = file_.cursor;
  BlockHeader block;
  cursor.begin_row("a block header", 3 * kInt + file_.size_width);
  if (file_.version == Version::v40) block.entity.tag = cursor.signed_int("an entity tag");
  block.entity.dimension = cursor.signed_int("an entity dimension");
  if (file_.version == Version::v41) block.entity.tag = cursor.signed_int("an entity tag");
  const std::uint64_t kind = cursor.number("the type of the block", kInt);
  block.kind = low_word(kind);
  block.count = cursor.number("the size of the block", file_.size_width);
  drop_row();
  if (block.entity.dimension < 0 || block.entity.dimension > 3) {
    (void)file_.workspace.reject("a block has dimension ", block.entity.dimension, ", which is not 0 to 3");
  } else if (kind > kNoWord / kDimensions) {
    (void)file_.workspace.reject("Gmsh has no block of type ", kind);
  } else if (block.count > total_ - found_) {
    (void)file_.workspace.reject("the blocks hold more than the ", total_, " records in the section header");
  }
  return block;
}

bool BlockSection::next_block(BlockHeader& block) {
  while (blocks_left_ != 0 && file_.ok()) {
    --blocks_left_;
    block = read_block_header();
    if (!file_.ok()) break;
    enter(block);
    if (block.count != 0) return file_.ok();
  }
  return false;
}

// An empty block stays, since it is what declares its entity in a file without $Entities.
void BlockSection::enter(const BlockHeader& block) {
  class_ = block;
  found_ += block.count;
  if (rows_ == Rows::elements && (block.count == 0 || file_.blocks == BlockLayout::entity))
    file_.rows_have_patterns = false;
  if (!log_) return;
  if (file_.blocks == BlockLayout::entity) {
    base_ = std::uint64_t{rank_of(class_)} << kTagBits;
    bases_.push64(block.count);
    bases_.push64(base_);
  }
  if (block.count == 0) log(base_);
}

Word BlockSection::rank_of(const BlockClass& of) {
  if (!classes_.grow(file_.workspace, class_count_ + 1, "the list of entities")) return 0;
  RankedClass* end = classes_.data() + class_count_;
  RankedClass* found = std::ranges::lower_bound(classes_.data(), end, of, {}, &RankedClass::of);
  if (found != end && found->of == of) return found->rank;
  if (class_count_ >> (kPlaceBits - kTagBits) != 0) {
    (void)file_.workspace.reject("--blocks entity takes at most ", class_count_, " blocks");
  }
  std::move_backward(found, end, end + 1);
  *found = {of, class_count_};
  return class_count_++;
}

void BlockSection::log(std::uint64_t place) {
  log_->put(high_word(place), low_word(place), static_cast<Word>(class_.entity.tag), kind_word(class_));
}

void BlockSection::begin_row(std::uint64_t tag) {
  // Two divisions of one mesh must compare equal, so the class goes with each row.
  if (file_.purpose == Purpose::compare) return file_.output.begin_record(hash_of(class_, tag));
  if (file_.purpose != Purpose::rewrite) return;
  const std::uint64_t limit =
      (std::uint64_t{1} << (file_.blocks == BlockLayout::entity ? kTagBits : kPlaceBits)) - 2;
  if (tag > limit) (void)file_.workspace.reject("the tag ", tag, " cannot be kept; the limit is ", limit);
  log(base_ + tag + 1);
  file_.output.begin_record(key_of(base_ + tag + 1, Part::row));
}

void BlockSection::write_header(std::uint64_t blocks) {
  const std::size_t width = file_.size_width;
  if (file_.version == Version::v40) return file_.cursor.write_row({{blocks, width}, {total_, width}});
  file_.cursor.write_row({{blocks, width}, {total_, width}, {range_.least, width}, {range_.greatest, width}});
}

void BlockSection::write_block_header(const BlockHeader& block) {
  Cursor::Number first = signed_number(block.entity.dimension);
  Cursor::Number second = signed_number(block.entity.tag);
  if (file_.version == Version::v40) std::swap(first, second);
  file_.cursor.write_row({first, second, {block.kind, kInt}, {block.count, file_.size_width}});
}

// Returns the number of blocks.
std::uint64_t BlockSection::write_runs() {
  Workspace& workspace = file_.workspace;
  Output& output = file_.output;
  Sorter& sorter = *log_;
  sorter.sort();

  const bool lists_tags = rows_ == Rows::nodes && file_.version == Version::v41;
  const std::uint64_t tag_mask =
      file_.blocks == BlockLayout::entity ? (std::uint64_t{1} << kTagBits) - 1 : ~std::uint64_t{0};
  std::uint64_t blocks = 0;
  std::uint64_t greatest = 0;
  bool ascending = true;
  Record entry;
  for (bool more = sorter.next(entry); more; ++blocks) {
    const std::uint64_t first = join_words(entry[0], entry[1]);
    const Word entity = entry[2];
    const Word kind = entry[3];
    BlockHeader run{{{static_cast<std::int32_t>(kind % kDimensions), static_cast<std::int32_t>(entity)},
                     kind / kDimensions}};
    if (lists_tags) output.begin_record(key_of(first, Part::node_tags));
    for (; more && entry[2] == entity && entry[3] == kind; more = sorter.next(entry)) {
      const std::uint64_t place = join_words(entry[0], entry[1]) & tag_mask;
      if (place == 0) continue;
      ++run.count;
      ascending = ascending && std::exchange(greatest, place) < place;
      if (lists_tags) file_.cursor.write_row({{place - 1, file_.size_width}});
    }
    // Only the last run that starts at a place can have rows, so its tags follow its own header.
    output.begin_record(key_of(first, Part::block_header));
    write_block_header(run);
  }
  if (!ascending) {
    workspace.warn("with --blocks entity only the tags show the new order of the ",
                   rows_ == Rows::nodes ? "nodes" : "elements",
                   ", so readers that go by position, such as deal.II, PETSc and meshio, will not see it");
  }
  return blocks;
}

Blocks BlockSection::finish() {
  if (found_ != total_) {
    (void)file_.workspace.reject("the blocks hold ", found_, " records, but the section header says ",
                                 total_);
  }
  if (log_ && file_.ok()) {
    const std::uint64_t blocks = write_runs();
    file_.output.begin_record(key_of(0, Part::section_header));
    write_header(blocks);
  }
  log_.reset();
  file_.output.end_records();
  return {total_, bases_.finish()};
}

}  // namespace rf::gmsh
