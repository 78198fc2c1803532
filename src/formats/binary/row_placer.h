#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/format.h"
#include "stream/keyed_table.h"

namespace rf::binary {

// The answers that the rows of an array get in a rewrite: `first` and its successors, each once.
struct RowRange {
  Word first = 0;
  Word count = 0;
};

// Writes rows in the order of their answers. In a rewrite, short rows of whole words go straight to their
// places in a table, which is several times quicker than a sort. It takes the spare memory.
class RowPlacer {
 public:
  // `row_bytes` is 0 if the rows differ in length.
  RowPlacer(Walk& walk, RowRange range, std::uint64_t row_bytes);

  void put(Word answer, std::string_view row);
  // Takes the row from `input`. If the file ends first it is rejected, and `what` is named.
  void take_row(Word answer, Input& input, std::string_view what);
  // Or else a row is begun, and then given its numbers. Their `width` is 4 or 8.
  void begin_row(Word answer);
  void add_big_endian(Word number, std::size_t width);
  // Writes the rows, and gives the memory back.
  void finish();

 private:
  void fill_cell(Word bytes);

  Workspace& workspace_;
  Output& output_;
  RowRange range_;
  std::uint64_t row_bytes_;
  // Each cell has four bytes of the output.
  std::optional<KeyedTable<KeepLast>> cells_;
  Word next_cell_ = 0;
  Word cell_count_ = 0;
};

}  // namespace rf::binary
