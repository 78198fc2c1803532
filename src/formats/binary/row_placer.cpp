#include "formats/binary/row_placer.h"

#include <array>
#include <bit>
#include <cstring>

#include "formats/binary/arrays.h"
#include "formats/text/byte_order.h"

namespace rf::binary {
namespace {

// Each word goes with a key of its own, so a longer row is better sorted as one.
constexpr std::uint64_t kLongestPlacedRow = 32;

}  // namespace

RowPlacer::RowPlacer(Walk& walk, RowRange range, std::uint64_t row_bytes)
    : workspace_(walk.workspace), output_(walk.output), range_(range), row_bytes_(row_bytes) {
  const std::uint64_t cell_count = range.count * (row_bytes / sizeof(Word));
  if (walk.purpose == Purpose::rewrite && row_bytes != 0 && row_bytes % sizeof(Word) == 0 &&
      row_bytes <= kLongestPlacedRow && cell_count <= kMaxCount) {
    // The output's file may take memory when it is first written to.
    cells_.emplace(workspace_, low_word(cell_count), workspace_.spare() / 4 * 3);
  }
}

void RowPlacer::begin_row(Word answer) {
  if (!cells_) return output_.begin_record(answer);
  next_cell_ = (answer - range_.first) * low_word(row_bytes_ / sizeof(Word));
}

void RowPlacer::take_row(Word answer, Input& input, std::string_view what) {
  begin_row(answer);
  if (!cells_) return copy_bytes(workspace_, input, output_, row_bytes_, what);
  const std::string_view row = take_whole(workspace_, input, low_word(row_bytes_), what);
  for (std::size_t at = 0; at < row.size(); at += sizeof(Word)) {
    Word cell = 0;
    std::memcpy(&cell, row.data() + at, sizeof(Word));
    cells_->request(next_cell_++, cell);
  }
}

void RowPlacer::add_big_endian(Word number, std::size_t width) {
  if (!cells_) return write_integer(output_, number, width, true);
  // The cells start as 0, which is the upper half of a wide number.
  next_cell_ += low_word(width / sizeof(Word));
  cells_->request(next_cell_ - 1,
                  std::endian::native == std::endian::big ? number : __builtin_bswap32(number));
}

void RowPlacer::finish() {
  if (!cells_) return output_.end_records();
  std::array<Word, 64> batch{};
  std::size_t filled = 0;
  const auto write_batch = [&] {
    output_.write({reinterpret_cast<const char*>(batch.data()), std::exchange(filled, 0) * sizeof(Word)});
  };
  cells_->drain([&](Word /*place*/, Word cell) {
    batch[filled++] = cell;
    if (filled == batch.size()) write_batch();
  });
  write_batch();
}

}  // namespace rf::binary
