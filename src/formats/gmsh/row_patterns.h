#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "formats/engine/element_rows.h"
#include "formats/gmsh/blocks.h"

// A text section of elements is written from an Assembly, so that its rows need not be read again or sorted.
//
// The pattern of a row is its block's class and its text without the tag and the nodes. Long runs of rows
// have the same, so the patterns are cheap to put in the new order, and the Assembly fills them in.
namespace rf::gmsh {

// Takes the patterns during the scan. The input must stand where the rows begin, or their first block does.
class RowPatterns {
 public:
  RowPatterns(MshFile& file, ElementRows& rows);

  // `ids` are the fields of the tag and of the nodes, which are views into `row`.
  void add(const BlockClass& of, const Line& row, std::span<const std::string_view> ids);
  // Call after the last row.
  void finish();

 private:
  struct PlainRow {
    BlockClass of;
    std::size_t ids = 0;
    std::size_t ending = 0;

    bool operator==(const PlainRow&) const = default;
  };

  MshFile& file_;
  ElementRows& rows_;
  std::uint64_t first_byte_;
  std::uint64_t line_before_;
  RunWriter patterns_;
  PlainRow last_plain_;
};

// Passes over the rows in the input and writes them anew, with the headers of `section` unless it is null.
void write_rows(MshFile& file, AssemblyAndRows& assembled, BlockSection* section);

}  // namespace rf::gmsh
