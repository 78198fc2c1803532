#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace billion {

// A permutation of the numbers below a count, computed and not stored.
class Shuffle {
 public:
  Shuffle(std::uint32_t count, std::uint32_t seed)
      : count_(count), mask_(std::bit_ceil(count) - 1), shift_(std::popcount(mask_) / 2 + 1), seed_(seed) {}

  // Each step can be undone, so together they permute the numbers up to the mask. Following that permutation
  // until it comes back below the count permutes those.
  std::uint32_t operator()(std::uint32_t number) const {
    do {
      for (const std::uint32_t odd : {0x9E3779B1U, 0x85EBCA6BU, 0xC2B2AE35U}) {
        number = (number + seed_) * odd & mask_;
        number ^= number >> shift_;
      }
    } while (number >= count_);
    return number;
  }

 private:
  std::uint32_t count_;
  std::uint32_t mask_;
  int shift_;
  std::uint32_t seed_;
};

// A triangle's use of a point of the grid.
struct Corner {
  // Counted row by row, before the shuffle.
  std::uint32_t point;
  // Up to six triangles meet at a point. This one has one of six bits, and all of them together `whole_fan`.
  std::uint8_t bit;
  std::uint8_t whole_fan;
};

// A square of `side` by `side` cells, each cut into two triangles, with both numberings shuffled.
class ShuffledGrid {
 public:
  // The triangles of a larger one cannot be counted in 31 bits.
  static constexpr std::uint32_t kLongestSide = 32767;

  explicit ShuffledGrid(std::uint32_t side)
      : side_(side), triangle_of_(element_count(), 1), node_of_(node_count(), 2) {}

  [[nodiscard]] std::uint32_t element_count() const { return 2 * side_ * side_; }
  [[nodiscard]] std::uint32_t node_count() const { return (side_ + 1) * (side_ + 1); }
  [[nodiscard]] std::uint32_t node_at(std::uint32_t point) const { return node_of_(point); }

  [[nodiscard]] std::array<Corner, 3> corners(std::uint32_t element) const {
    const std::uint32_t triangle = triangle_of_(element);
    const std::uint32_t x = triangle / 2 % side_;
    const std::uint32_t y = triangle / 2 / side_;
    if (triangle % 2 == 0) return {corner(x, y, 1), corner(x + 1, y, 2), corner(x + 1, y + 1, 4)};
    return {corner(x, y, 8), corner(x + 1, y + 1, 16), corner(x, y + 1, 32)};
  }

 private:
  [[nodiscard]] Corner corner(std::uint32_t x, std::uint32_t y, std::uint8_t bit) const {
    int fan = 63;
    if (x == 0) fan &= ~(2 | 4 | 16);
    if (x == side_) fan &= ~(1 | 8 | 32);
    if (y == 0) fan &= ~(4 | 16 | 32);
    if (y == side_) fan &= ~(1 | 2 | 8);
    return {y * (side_ + 1) + x, bit, static_cast<std::uint8_t>(fan)};
  }

  std::uint32_t side_;
  Shuffle triangle_of_;
  Shuffle node_of_;
};

}  // namespace billion
