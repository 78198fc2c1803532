#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "formats/gmsh/blocks.h"
#include "mesh/numbering.h"
#include "mesh/runs.h"

namespace rf::gmsh {

// Writes a text section of elements from an Assembly, so that its rows need not be sorted.
//
// The pattern of a row is its block's class and its text without the tag and the nodes. Long runs of rows
// have the same, so the patterns are cheap to put in the new order, and the Assembly fills them in.
class RowPatterns {
 public:
  // The most bytes that a row may have beside its ids, each of which counts as one.
  static constexpr std::size_t kLongest = 200;

  RowPatterns(MshFile& file, const Numbering& assembled);

  // `ids` are the fields of the tag and of the nodes, which are views into `row`.
  static bool fits(std::string_view row, std::span<const std::string_view> ids);
  void add(const BlockClass& of, const Line& row, std::span<const std::string_view> ids);
  // Writes the rows, and the headers of `section` unless it is null.
  void write(BlockSection* section);

 private:
  void write_run(Record run, AssemblyReader& elements);
  void report_change();

  MshFile& file_;
  const Numbering& assembled_;
  RunWriter patterns_;
};

}  // namespace rf::gmsh
