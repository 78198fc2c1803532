#include "formats/vtk/cell_list.h"

#include <algorithm>

#include "formats/text/place.h"
#include "formats/text/text.h"
#include "formats/vtk/cell_types.h"
#include "stream/sorter.h"

namespace rf::vtk {
namespace {

constexpr Word kMostEntries = Word{1} << 20;
constexpr std::uint64_t kLargestType = 255;
constexpr std::size_t kSuspectFrameWords = 64;
constexpr ValueType kInt{};

}  // namespace

void CellList::read(Word rank, Word point_count, Writer& held) {
  if (std::exchange(present_, true)) (void)workspace_.reject("a list of cells appears twice");
  rank_ = rank;
  point_count_ = point_count;
  count_ = cursor_.count("the number of cells");
  const std::uint64_t total = Fields(workspace_, cursor_.word()).unsigned_number("the size of the list");
  cursor_.begin_values();
  has_offsets_ = cursor_.values_start_with("OFFSETS");
  if (has_offsets_) {
    offset_type_ = index_type("OFFSETS");
    held.push(offsets_mark + rank);
    read_offsets(count_, total);
    entry_type_ = index_type("CONNECTIVITY");
  }
  held.push(entries_mark + rank);
  suspects_ = Writer(workspace_, Content::numbers, kSuspectFrameWords);
  Writer entries(workspace_);
  if (has_offsets_) {
    Reader sizes(workspace_, sizes_);
    for (Word cell = 0; !sizes.done() && workspace_.ok(); ++cell) read_entries(cell, sizes.pop(), entries);
  } else {
    read_counted_cells(total, entries);
  }
  old_entries_ = entries.finish();
  if (total != 0) cursor_.end_values();
  cursor_.copy_metadata(1);
}

ValueType CellList::index_type(std::string_view keyword) {
  cursor_.expect(keyword);
  const ValueType type = cursor_.value_type();
  if (!type.is_integer() || type.width < kInt.width) {
    (void)workspace_.reject(keyword, " must have an integer type of 32 or 64 bits");
  }
  cursor_.begin_values();
  return type;
}

Word CellList::checked_size(std::uint64_t size) {
  if (size > kMostEntries) {
    (void)workspace_.reject("a cell has ", size, " entries; the limit is ", kMostEntries);
    return 0;
  }
  widest_ = std::max(widest_, low_word(size));
  return low_word(size);
}

void CellList::read_counted_cells(std::uint64_t total, Writer& entries) {
  Writer sizes(workspace_);
  std::uint64_t seen = 0;
  for (Word cell = 0; cell < count_ && workspace_.ok(); ++cell) {
    const Word size = checked_size(cursor_.natural(kInt, "the size of a cell"));
    sizes.push(size);
    read_entries(cell, size, entries);
    seen += size + 1;
  }
  sizes_ = sizes.finish();
  if (seen != total)
    (void)workspace_.reject("the cells hold ", seen, " numbers, but their header says ", total);
}

void CellList::read_offsets(Word offset_count, std::uint64_t total) {
  has_first_offset_ = offset_count != 0;
  count_ = has_first_offset_ ? offset_count - 1 : 0;
  if (has_first_offset_ && cursor_.natural(offset_type_, "an offset") != 0) {
    (void)workspace_.reject("the first offset must be 0");
  }
  Writer sizes(workspace_);
  std::uint64_t start = 0;
  for (Word cell = 0; cell < count_ && workspace_.ok(); ++cell) {
    const std::uint64_t end = cursor_.natural(offset_type_, "an offset");
    if (end < start) (void)workspace_.reject("offset ", end, " is less than the one before it");
    sizes.push(checked_size(end - start));
    start = end;
  }
  sizes_ = sizes.finish();
  if (start != total) (void)workspace_.reject("the last offset is ", start, ", but the header says ", total);
  if (has_first_offset_) cursor_.end_values();
  cursor_.copy_metadata(1);
}

void CellList::read_entries(Word cell, Word size, Writer& entries) {
  for (; size != 0 && workspace_.ok(); --size) {
    const std::uint64_t entry = cursor_.natural(entry_type_, "the index of a point");
    entries.push(low_word(entry));
    if (entry < point_count_) continue;
    if (entry > kMostEntries) reject_point(entry);
    suspects_.put(cell, low_word(entry), high_word(workspace_.place()->line),
                  low_word(workspace_.place()->line), high_word(workspace_.place()->byte),
                  low_word(workspace_.place()->byte));
  }
}

void CellList::reject_point(std::uint64_t point) {
  (void)workspace_.reject("point ", point, " is not defined: there are ", point_count_,
                          " points, counted from 0");
}

void CellList::check_point(Word cell, Word point) {
  if (point < point_count_ || !workspace_.ok()) return;
  Place place = *workspace_.place();
  Reader suspects(workspace_, suspects_.finish());
  for (Record suspect; suspects.next(suspect);) {
    if (suspect[0] != cell || suspect[1] != point) continue;
    place.line = join_words(suspect[2], suspect[3]);
    place.byte = join_words(suspect[4], suspect[5]);
  }
  const PlaceOverride at_point(workspace_, place);
  reject_point(point);
}

std::size_t CellList::gather_points(Word cell, Word size, std::uint64_t type) {
  // Gmsh gives high-order cells the linear type, so more points than the type has are let through.
  if (size < node_count_of(type)) {
    (void)workspace_.reject("cell ", cell, " has ", size, " points, but type ", type, " needs ",
                            node_count_of(type));
  }
  for (Word at = 0; at < size; ++at) {
    check_point(cell, entries_[at]);
    nodes_[at] = NodeId{entries_[at]};
    slots_[at] = at;
  }
  return size;
}

// The entries are the number of faces, then for each face its size and its points. The element is the
// distinct points in order of first use, an order that renumbering keeps.
std::size_t CellList::gather_face_points(Word cell, Word size) {
  if (!sorted_.grow(workspace_, size, "a polyhedron")) return 0;
  std::fill_n(slots_.begin(), size, kNoWord);
  std::size_t uses = 0;
  Word at = 1;
  Word faces = size == 0 ? 0 : entries_[0];
  for (; faces != 0 && at < size && entries_[at] < size - at; --faces) {
    for (Word left = entries_[at++]; left != 0; --left, ++at) {
      check_point(cell, entries_[at]);
      sorted_[uses++] = join_words(entries_[at], at);
    }
  }
  if (faces != 0 || at != size) {
    (void)workspace_.reject("cell ", cell, " is a polyhedron, but its ", size,
                            " entries are not a list of faces");
    return 0;
  }
  std::ranges::sort(sorted_.first(uses));
  for (std::size_t use = 0, first = 0; use < uses; ++use) {
    if (high_word(sorted_[use]) != high_word(sorted_[first])) first = use;
    slots_[low_word(sorted_[use])] = low_word(sorted_[first]);
  }
  Word count = 0;
  for (at = 0; at < size; ++at) {
    const Word first_use = slots_[at];
    if (first_use == kNoWord) continue;
    if (first_use == at) nodes_[count] = NodeId{entries_[at]};
    slots_[at] = first_use == at ? count++ : slots_[first_use];
  }
  return count;
}

void CellList::define(Word first, std::uint64_t type, Reader& regions, Writer& keys) {
  if (count_ == 0) return;
  entries_ = Buffer<Word>(workspace_, widest_ + 1, "a cell");
  slots_ = Buffer<Word>(workspace_, widest_ + 1, "a cell");
  nodes_ = Buffer<NodeId>(workspace_, widest_ + 1, "a cell");
  Reader sizes(workspace_, sizes_);
  Reader old_entries(workspace_, std::move(old_entries_));
  Writer heads(workspace_);
  Writer new_entries(workspace_);
  for (Word cell = 0; cell < count_ && workspace_.ok(); ++cell) {
    const std::uint64_t number = type != 0 ? type : cursor_.natural(kInt, "a cell type");
    if (number > kLargestType) (void)workspace_.reject(number, " is not a cell type");
    const Word size = sizes.pop();
    for (Word& entry : entries_.first(size)) entry = old_entries.pop();
    const std::size_t count =
        number == kPolyhedron ? gather_face_points(cell, size) : gather_points(cell, size, number);
    if (!workspace_.ok()) break;
    const CellType known = cell_type(number, count);
    const ElementTraits traits{.shape = known.shape,
                               .region = static_cast<std::int32_t>(regions.pop()),
                               .dimension = known.dimension,
                               .list = static_cast<std::uint8_t>(rank_)};
    const Word id = low_word(
        raw(walk_.ids.define_element(ElementId{first + cell}, traits, nodes_.first(count), known.to_gmsh)));
    if (!walk_.output.wanted()) continue;
    keys.push64(join_words(rank_, id));
    heads.push(id);
    heads.push(low_word(number));
    for (Word at = 0; at < size; ++at) {
      new_entries.push(slots_[at] == kNoWord ? entries_[at] : low_word(raw(nodes_[slots_[at]])));
    }
  }
  heads_ = heads.finish();
  new_entries_ = new_entries.finish();
  entries_ = {};
  slots_ = {};
  nodes_ = {};
  sorted_ = {};
}

void CellList::write_offsets() {
  // A comparison knows no order, and the records of the cells show their sizes.
  if (walk_.purpose == Purpose::compare || !has_first_offset_) return;
  Reader heads(workspace_, heads_);
  Reader sizes(workspace_, sizes_);
  Sorter sorter(workspace_, workspace_.spare(4));
  for (; !heads.done(); heads.pop()) sorter.put(heads.pop(), sizes.pop());
  sorter.sort();
  std::uint64_t offset = 0;
  cursor_.write_natural(offset, offset_type_, true);
  for (Record cell; sorter.next(cell);) cursor_.write_natural(offset += cell[1], offset_type_, true);
}

void CellList::write(Mark mark) {
  if (mark == offsets_mark) return write_offsets();
  Reader heads(workspace_, heads_);
  Reader sizes(workspace_, sizes_);
  Reader entries(workspace_, new_entries_);
  while (!heads.done()) {
    walk_.output.begin_record(heads.pop());
    const Word type = heads.pop();
    if (mark == types_mark) {
      cursor_.write_natural(type, kInt, true);
      continue;
    }
    const Word size = sizes.pop();
    if (!has_offsets_) cursor_.write_natural(size, kInt, size == 0);
    for (Word left = size; left != 0; --left) cursor_.write_natural(entries.pop(), entry_type_, left == 1);
  }
  walk_.output.end_records();
}

}  // namespace rf::vtk
