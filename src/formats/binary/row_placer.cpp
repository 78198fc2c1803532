#include "formats/binary/row_placer.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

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
  if (walk.purpose == Purpose::rewrite && cell_count != 0 && workspace_.ok() &&
      row_bytes % sizeof(Word) == 0 && row_bytes <= kLongestPlacedRow && cell_count <= kMaxCount) {
    // The output's file may take memory when it is first written to.
    cell_count_ = low_word(cell_count);
    cells_.emplace(workspace_, cell_count_, workspace_.spare(4) / 4 * 3);
  }
}

void RowPlacer::begin_row(Word answer) {
  if (!cells_) return output_.begin_record(answer);
  next_cell_ = (answer - range_.first) * low_word(row_bytes_ / sizeof(Word));
}

// A file that has changed since the scan may get any answer, and the rewrite then reports that.
inline void RowPlacer::fill_cell(Word bytes) {
  if (next_cell_ < cell_count_) cells_->request(next_cell_++, bytes);
}

void RowPlacer::put(Word answer, std::string_view row) {
  begin_row(answer);
  if (!cells_) return output_.write(row);
  for (; row.size() >= sizeof(Word); row.remove_prefix(sizeof(Word))) {
    Word bytes = 0;
    std::memcpy(&bytes, row.data(), sizeof(Word));
    fill_cell(bytes);
  }
}

void RowPlacer::take_row(Word answer, Input& input, std::string_view what) {
  if (cells_) return put(answer, take_whole(workspace_, input, low_word(row_bytes_), what));
  begin_row(answer);
  copy_bytes(workspace_, input, output_, row_bytes_, what);
}

void RowPlacer::add_big_endian(Word number, std::size_t width) {
  if (!cells_) return write_integer(output_, number, width, true);
  // The cells start as 0, which is the upper half of a wide number.
  if (width > sizeof(Word)) ++next_cell_;
  fill_cell(std::endian::native == std::endian::big ? number : __builtin_bswap32(number));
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
  cells_.reset();
}

}  // namespace rf::binary
