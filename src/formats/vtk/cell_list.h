#pragma once

#include <cstdint>

#include "base/buffer.h"
#include "formats/vtk/cursor.h"
#include "stream/spool.h"

namespace rf::vtk {

// One list of cells: the CELLS of a grid, or the VERTICES, LINES, POLYGONS or TRIANGLE_STRIPS of polygonal
// data. It is read, then defined, then written, because the types that say which entries are points follow
// the entries, and the offsets that depend on the new order precede them.
class CellList {
 public:
  // Words that stand for a list's values in held text, above any byte.
  enum Mark : Word { offsets_mark = 0x100, entries_mark = 0x200, types_mark = 0x300 };

  CellList(Walk& walk, Cursor& cursor) : walk_(walk), workspace_(walk.workspace), cursor_(cursor) {}

  // Reads from the word after the keyword. Marks, plus `rank`, are pushed to `held`.
  void read(Word rank, Word point_count, Writer& held);
  [[nodiscard]] Word count() const { return count_; }

  // Reports the cells, numbered from `first`, and pushes their keys. A `type` of 0 means that the types are
  // the next values of the file.
  void define(Word first, std::uint64_t type, Reader& regions, Writer& keys);
  void write(Mark mark);

 private:
  void read_counted_cells(std::uint64_t total, Writer& entries);
  void read_offsets(Word offset_count, std::uint64_t total);
  void read_entries(Word cell, Word size, Writer& entries);
  ValueType index_type(std::string_view keyword);
  Word checked_size(std::uint64_t size);

  // Each fills `nodes_` from the first `size` of `entries_`, and returns how many it holds.
  std::size_t gather_points(Word cell, Word size, std::uint64_t type);
  std::size_t gather_face_points(Word cell, Word size);
  void check_point(Word cell, Word point);
  void reject_point(std::uint64_t point);

  void write_offsets();

  Walk& walk_;
  Workspace& workspace_;
  Cursor& cursor_;
  bool present_ = false;
  bool has_offsets_ = false;
  bool has_first_offset_ = false;
  Word rank_ = 0;
  Word point_count_ = 0;
  Word count_ = 0;
  Word widest_ = 0;
  ValueType offset_type_;
  ValueType entry_type_;
  Spool sizes_;
  Spool old_entries_;
  // The new id and the type of each cell, and its new entries.
  Spool heads_;
  Spool new_entries_;
  // Entries too large for a point, with their places: in a polyhedron they may prove to be counts.
  Writer suspects_;
  Buffer<Word> entries_;
  Buffer<NodeId> nodes_;
  // For each entry, which of `nodes_` it names; kNoWord for a count.
  Buffer<Word> slots_;
  Buffer<std::uint64_t> sorted_;
};

}  // namespace rf::vtk
