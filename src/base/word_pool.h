#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "base/assert.h"
#include "base/ids.h"

namespace rf {

// Hands out parts of one lease. What a copy of the pool hands out is free again when the copy is gone.
class WordPool {
 public:
  explicit WordPool(std::span<Word> words) : rest_(words) {}
  [[nodiscard]] std::span<Word> rest() const { return rest_; }
  std::span<Word> take(std::size_t count) {
    RF_ASSERT(count <= rest_.size());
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
