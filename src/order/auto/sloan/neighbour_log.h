#pragma once

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "base/buffer.h"

namespace rf {

// Recent lists of neighbours, in a ring whose oldest lists are overwritten. A list that is still there spares
// a walk through all the elements of its node, which meets each neighbour several times.
class NeighbourLog {
 public:
  // A longer list is not kept.
  static constexpr Word kLongest = 127;

  NeighbourLog() = default;
  // A list that starts near the end runs on past it, into room that is kept for that.
  NeighbourLog(Context& context, std::size_t words)
      : size_(low_word(std::bit_floor(words | 2 * (kLongest + 1)))),
        words_(context, size_ + kLongest + 2, "the window") {}

  static constexpr std::size_t bytes_for(std::size_t words) { return (words + 4 * kLongest) * sizeof(Word); }

  // Room for the next list, with one word to spare.
  Word* open() { return words_.data() + (head_ & (size_ - 1)) + 1; }
  // Returns what finds the list again.
  Word close(Word count) {
    words_[head_ & (size_ - 1)] = count;
    return std::exchange(head_, head_ + 1 + std::min(count, kLongest));
  }
  // `ticket` is from `close`.
  [[nodiscard]] std::optional<Words> find(Word ticket) const {
    const Word* list = words_.data() + (ticket & (size_ - 1));
    if (head_ - ticket > size_ - kLongest - 2 || *list > kLongest) return std::nullopt;
    return Words(list + 1, *list);
  }

 private:
  Word size_ = 0;
  Buffer<Word> words_;
  // Counts all the words ever written.
  Word head_ = 0;
};

}  // namespace rf
