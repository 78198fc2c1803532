#include "stream/batch.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace rf {
namespace {

constexpr std::size_t kLeastRadixCount = 128;
#ifdef REFRONT_BARE_METAL
constexpr unsigned kDigitBits = 6;
#else
constexpr unsigned kDigitBits = 11;
#endif

unsigned bits_of(std::uint64_t value) { return static_cast<unsigned>(std::bit_width(value)); }

// Orders `from` by bits [low, high) and returns the array that then holds the entries.
std::uint64_t* radix_sort(std::uint64_t* from, std::uint64_t* to, std::size_t count, unsigned low,
                          unsigned high) {
  const unsigned widest = std::min(kDigitBits, bits_of(count));
  const unsigned passes = (high - low + widest - 1) / widest;
  for (unsigned pass = 0; pass < passes; ++pass) {
    const unsigned bits = (high - low + passes - pass - 1) / (passes - pass);
    const std::uint64_t mask = (std::uint64_t{1} << bits) - 1;
    std::array<Word, std::size_t{1} << kDigitBits> starts;
    std::fill_n(starts.begin(), mask + 1, 0);
    for (std::size_t at = 0; at < count; ++at) ++starts[low_word(from[at] >> low & mask)];
    for (Word digit = 0, total = 0; digit <= mask; ++digit) total += std::exchange(starts[digit], total);
    for (std::size_t at = 0; at < count; ++at) to[starts[low_word(from[at] >> low & mask)]++] = from[at];
    std::swap(from, to);
    low += bits;
  }
  return from;
}

}  // namespace

// An entry is the top of a key above its record's offset, so that comparing entries is stable.
void Batch::sort() {
  if (count_ == 0) return;
  std::uint64_t* entries = area_.data() + (filled_ + 1) / 2;
  std::uint64_t* keys = entries + count_;
  std::uint64_t least = ~std::uint64_t{0};
  std::uint64_t most = 0;
  bool ascending = true;
  for (std::size_t at = 0, offset = 0; at < count_; ++at, offset += words()[offset] + 1) {
    entries[at] = offset;
    keys[at] = key_of(words() + offset + 1, key_words_);
    ascending = ascending && keys[at] >= most;
    least = std::min(least, keys[at]);
    most = std::max(most, keys[at]);
  }
  const unsigned offset_bits = bits_of(filled_);
  offset_mask_ = (std::uint64_t{1} << offset_bits) - 1;
  order_ = entries;
  if (ascending) return;

  // A few bits more than the count's separate nearly all spread-out keys; comparisons settle the rest.
  const bool by_radix = count_ >= kLeastRadixCount;
  const unsigned range_bits = bits_of(most - least);
  const unsigned key_bits = std::min(range_bits, by_radix ? bits_of(count_) + 6 : 64 - offset_bits);
  const unsigned dropped_bits = range_bits - key_bits;
  for (std::size_t at = 0; at < count_; ++at)
    entries[at] |= (keys[at] - least) >> dropped_bits << offset_bits;
  if (by_radix) {
    entries = radix_sort(entries, keys, count_, offset_bits, offset_bits + key_bits);
  } else {
    std::sort(entries, entries + count_);
  }
  order_ = entries;
  if (dropped_bits == 0) return;
  const auto before = [this](std::uint64_t left, std::uint64_t right) {
    return std::pair(key_of(stored(left) + 1, key_words_), left) <
           std::pair(key_of(stored(right) + 1, key_words_), right);
  };
  for (std::size_t start = 0, end = 1; start < count_; start = end++) {
    while (end < count_ && (entries[end] ^ entries[start]) <= offset_mask_) ++end;
    if (!std::is_sorted(entries + start, entries + end, before))
      std::sort(entries + start, entries + end, before);
  }
}

}  // namespace rf
