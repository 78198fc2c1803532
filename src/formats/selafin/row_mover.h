#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

#include "formats/format.h"
#include "stream/keyed_table.h"

namespace rf::selafin {

// Writes rows of equal length in the order of their keys, as the records of an Output would. In a rewrite the
// keys are the numbers from 1 on, each once, so a row goes straight to its place and nothing is sorted.
class RowMover {
 public:
  // `row_bytes` is a whole number of words. This takes most of the spare memory until it is destroyed.
  RowMover(Walk& walk, Word rows, std::size_t row_bytes);

  void put(Word key, std::string_view row) {
    if (!table_) {
      output_.begin_record(key);
      return output_.write(row);
    }
    // A file that has changed since the scan may get any key, and the rewrite then reports that.
    if (key - 1 >= rows_ || row.size() != row_words_ * sizeof(Word)) return;
    for (Word at = 0; at < row_words_; ++at) {
      Word word = 0;
      std::memcpy(&word, row.data() + at * sizeof word, sizeof word);
      table_->request((key - 1) * row_words_ + at, word);
    }
  }
  void finish();

 private:
  Output& output_;
  Word rows_;
  Word row_words_;
  std::optional<KeyedTable<KeepLast>> table_;
};

}  // namespace rf::selafin
