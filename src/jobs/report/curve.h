#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "stream/spool.h"

namespace rf::page {

// A series of any length, kept as the greatest value of each of a bounded number of stretches, so that no
// peak is lost.
class Curve {
 public:
  explicit Curve(std::uint64_t length)
      : length_(length), size_(low_word(std::min<std::uint64_t>(length, kStretches))) {}

  // Call at most `length` times.
  void push(Word value) {
    Word& peak = peaks_[low_word(pushed_++ * size_ / length_)];
    peak = std::max(peak, value);
  }
  [[nodiscard]] Words peaks() const { return {peaks_.data(), size_}; }
  [[nodiscard]] Word greatest() const { return std::ranges::max(peaks_); }
  [[nodiscard]] std::uint64_t length() const { return length_; }

 private:
  static constexpr std::size_t kStretches = 440;

  std::array<Word, kStretches> peaks_{};
  std::uint64_t length_;
  std::size_t size_;
  std::uint64_t pushed_ = 0;
};

// The nodes in the front just after each element, taking `elements` in order of their index.
Curve front_curve(Workspace& workspace, const ElementFile& elements, Word node_count);

// The rows active in each column.
Curve wavefront_curve(Workspace& workspace, const ElementFile& elements, Word node_count);

}  // namespace rf::page
