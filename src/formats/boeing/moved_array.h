#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/boeing/header.h"
#include "stream/sorter.h"

namespace rf::boeing {

// Where a field goes: an array is written in ascending order of these, and equal ones keep their order.
struct Spot {
  Word column = 0;
  Word row = 0;
};

// An array in its new order.
struct MovedArray {
  // Records of a column, a row and a text padded with blanks.
  Spool fields;
  // The width that its fields need.
  std::size_t width = 0;

  void write(Workspace& workspace, ArrayWriter&& writer) const;
  // Writes where each of the columns from 1 to `columns` starts, and where the last ends.
  void write_pointers(Workspace& workspace, std::uint64_t columns, ArrayWriter&& writer) const;
};

// Sorts the fields of an array when a walk rewrites, and ignores them in any other walk.
class ArrayMover {
 public:
  // Takes nearly all the spare memory, so open other streams first.
  explicit ArrayMover(Walk& walk);

  void put(Spot spot, std::string_view text);
  void put(Spot spot, std::uint64_t index);
  // Fields that blanks kept apart in `source` stay apart, for readers that rely on it.
  MovedArray finish(const ArrayReader& source);

 private:
  std::optional<Sorter> sorter_;
  std::size_t longest_ = 0;
  // A field with a blank inside must not touch the one before it, or the line would seem to be parted by
  // blanks.
  bool has_inner_blank_ = false;
};

}  // namespace rf::boeing
