#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "base/ids.h"

namespace rf {

// Hands out parts of one lease. The caller has checked that they fit. What a copy hands out is free again
// when the copy is gone.
class WordPool {
 public:
  explicit WordPool(std::span<Word> words) : rest_(words) {}
  [[nodiscard]] std::span<Word> rest() const { return rest_; }
  std::span<Word> take(std::size_t count) {
    const std::span<Word> part = rest_.first(count);
    rest_ = rest_.subspan(count);
    return part;
  }
  std::span<Word> take(std::size_t count, Word value) {
    const std::span<Word> part = take(count);
    std::ranges::fill(part, value);
    return part;
  }

 private:
  std::span<Word> rest_;
};

}  // namespace rf
