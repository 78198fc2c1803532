#include "formats/selafin/row_mover.h"

namespace rf::selafin {

RowMover::RowMover(Walk& walk, Word rows, std::size_t row_bytes)
    : output_(walk.output), rows_(rows), row_words_(low_word(row_bytes / sizeof(Word))) {
  const std::uint64_t words = std::uint64_t{rows} * row_words_;
  if (walk.purpose == Purpose::rewrite && words != 0 && words <= kMaxCount && walk.workspace.ok())
    table_.emplace(walk.workspace, low_word(words), walk.workspace.spare(4) / 4 * 3);
}

void RowMover::finish() {
  if (!table_) return output_.end_records();
  table_->drain([&](Word /*place*/, Word word) {
    output_.write({reinterpret_cast<const char*>(&word), sizeof word});
  });
  table_.reset();
}

}  // namespace rf::selafin
