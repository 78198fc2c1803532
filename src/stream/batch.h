#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "stream/merger.h"

namespace rf {

// The records that fit in one area of memory, and their stable sort: put them, call `sort`, take them with
// `next`, and `clear` for the next lot.
class Batch {
 public:
  Batch() = default;
  Batch(std::span<std::uint64_t> area, KeyWords key_words);

  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return filled_ * sizeof(Word); }
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] bool has_room(std::size_t length) const { return filled_ + count_ + length + 2 <= room_; }
  template <class... Parts>
  void put(std::size_t length, const Parts&... parts) {
    RF_ASSERT(has_room(length) && length >= raw(key_words_));
    store_record(words() + filled_, length, parts...);
    filled_ += length + 1;
    ++count_;
    longest_ = std::max(longest_, length);
  }
  void sort();
  // Call after `sort`.
  [[nodiscard]] std::uint64_t largest_key() const {
    RF_ASSERT(!empty());
    return key_of(words() + order()[count_ - 1] + 1, key_words_);
  }
  [[nodiscard]] bool next(Record& record) {
    if (taken_ == count_) return false;
    if (taken_ + kLookAhead < count_) {
      // Even a short record often straddles two lines of the cache.
      const Word ahead = order()[taken_ + kLookAhead];
      __builtin_prefetch(words() + ahead);
      __builtin_prefetch(words() + std::min<std::size_t>(ahead + std::min(longest_, kLineWords), filled_));
    }
    record = record_at(words() + order()[taken_++]);
    return true;
  }
  void clear() { filled_ = count_ = taken_ = longest_ = 0; }

 private:
  static constexpr std::size_t kLookAhead = 16;
  static constexpr std::size_t kLineWords = 16;

  [[nodiscard]] Word* words() const { return reinterpret_cast<Word*>(area_.data()); }
  // The offsets of the records follow the records themselves, and the rest of the area serves the sort.
  [[nodiscard]] Word* order() const { return words() + filled_; }

  std::span<std::uint64_t> area_;
  // In words, for the records and their offsets.
  std::size_t room_ = 0;
  std::size_t filled_ = 0;
  std::size_t count_ = 0;
  std::size_t taken_ = 0;
  std::size_t longest_ = 0;
  KeyWords key_words_ = KeyWords::one;
};

}  // namespace rf
