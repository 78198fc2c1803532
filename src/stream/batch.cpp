#include "stream/batch.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace rf {
namespace {

constexpr std::size_t kLeastRadixCount = 48;
// Records are first dealt into buckets of about 2 to this power, which then sort within the nearest cache.
constexpr unsigned kBucketBits = 9;
constexpr std::size_t kLookAhead = 16;
// The sort of a bucket has this share of the area to work in, within a limit.
constexpr std::size_t kBenchShare = 16;
constexpr std::size_t kMostBenchEntries = 16384;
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

// Maps keys to the smallest numbers that keep their order, given the bounds of each word.
template <KeyWords kKeyWords>
class KeyScale {
 public:
  void note(std::uint64_t key) {
    if constexpr (kKeyWords == KeyWords::two) high_.note(high_word(key));
    low_.note(low_word(key));
  }
  // Call once all keys are noted. Returns the bits of a scaled key.
  unsigned settle() {
    low_bits_ = bits_of(low_.most - low_.least);
    return low_bits_ + (kKeyWords == KeyWords::two ? bits_of(high_.most - high_.least) : 0);
  }
  std::uint64_t operator()(const Word* key) const {
    if constexpr (kKeyWords == KeyWords::one) return key[0] - low_.least;
    return std::uint64_t{key[0] - high_.least} << low_bits_ | (key[1] - low_.least);
  }

 private:
  struct Bounds {
    void note(Word word) {
      least = std::min(least, word);
      most = std::max(most, word);
    }
    Word least = kNoWord;
    Word most = 0;
  };

  Bounds high_;
  Bounds low_;
  unsigned low_bits_ = 0;
};

// Puts the offsets of records in the order of their keys, and those of equal keys in ascending order.
template <KeyWords kKeyWords>
class OffsetSort {
 public:
  // `stride` is 0 unless all records take that many words.
  OffsetSort(Words records, std::size_t stride, std::span<std::uint64_t> bench)
      : records_(records), stride_(stride), bench_(bench), offset_bits_(bits_of(records.size())) {}

  void sort(std::span<Word> order) {
    bool ascending = true;
    std::uint64_t last = 0;
    Word* next = order.data();
    KeyScale<kKeyWords> scale;
    for_each_record([&](Word offset) {
      const std::uint64_t key = key_of(&records_[offset + 1], kKeyWords);
      ascending &= key >= last;
      last = key;
      scale.note(key);
      *next++ = offset;
    });
    if (ascending) return;
    const unsigned key_bits = scale.settle();
    scale_ = scale;
    const std::size_t bucket = std::clamp<std::size_t>(bench_.size() / 8, 1, std::size_t{1} << kBucketBits);
    const unsigned digit_bits = std::min({kDigitBits, key_bits, bits_of(order.size() / bucket)});
    if (digit_bits < 3) return sort_bucket(order);

    const unsigned shift = key_bits - digit_bits;
    const Word digits = Word{1} << digit_bits;
    std::array<Word, std::size_t{1} << kDigitBits> ends;
    std::fill_n(ends.begin(), digits, 0);
    const auto digit_at = [&](Word offset) { return low_word(scale(&records_[offset + 1]) >> shift); };
    for_each_record([&](Word offset) { ++ends[digit_at(offset)]; });
    for (Word digit = 0, total = 0; digit < digits; ++digit) total += std::exchange(ends[digit], total);
    for_each_record([&](Word offset) { order[ends[digit_at(offset)]++] = offset; });
    for (Word digit = 0, start = 0; shift != 0 && digit < digits; start = ends[digit++])
      sort_bucket(order.subspan(start, ends[digit] - start));
  }

 private:
  template <class Visit>
  void for_each_record(Visit visit) const {
    // A known stride spares each record the wait for the length of the one before.
    if (stride_ != 0) {
      for (std::size_t at = 0; at < records_.size(); at += stride_) visit(static_cast<Word>(at));
    } else {
      for (std::size_t at = 0; at < records_.size(); at += records_[at] + 1) visit(static_cast<Word>(at));
    }
  }
  [[nodiscard]] std::uint64_t key_at(Word offset) const { return scale_(&records_[offset + 1]); }

  // Halves the range of keys until each part fits the bench, which is the room for sorting one bucket. The
  // halving is not stable.
  void sort_bucket(std::span<Word> offsets, bool in_order = true) {
    for (; 2 * offsets.size() > bench_.size() && offsets.size() > 1; in_order = false) {
      std::uint64_t least = ~std::uint64_t{0};
      std::uint64_t most = 0;
      for (const Word offset : offsets) {
        least = std::min(least, key_at(offset));
        most = std::max(most, key_at(offset));
      }
      if (least == most) {
        if (!in_order) std::sort(offsets.data(), offsets.data() + offsets.size());
        return;
      }
      const std::uint64_t middle = least + (most - least) / 2;
      std::size_t lower = 0;
      for (Word& offset : offsets) {
        const std::size_t is_lower = key_at(offset) <= middle ? 1 : 0;
        std::swap(offset, offsets[lower]);
        lower += is_lower;
      }
      const bool lower_is_smaller = 2 * lower < offsets.size();
      sort_bucket(lower_is_smaller ? offsets.first(lower) : offsets.subspan(lower), false);
      offsets = lower_is_smaller ? offsets.subspan(lower) : offsets.first(lower);
    }
    if (offsets.size() > 1) sort_on_bench(offsets, in_order);
  }

  // An entry is the top of a key above its record's offset, so that comparing entries is stable.
  void sort_on_bench(std::span<Word> offsets, bool in_order) {
    const std::size_t count = offsets.size();
    std::uint64_t* entries = bench_.data();
    std::uint64_t least = ~std::uint64_t{0};
    std::uint64_t most = 0;
    for (std::size_t at = 0; at < count; ++at) {
      if (at + kLookAhead < count) __builtin_prefetch(&records_[offsets[at + kLookAhead] + 1]);
      entries[at] = key_at(offsets[at]);
      least = std::min(least, entries[at]);
      most = std::max(most, entries[at]);
    }
    const unsigned range_bits = bits_of(most - least);
    const unsigned key_bits = std::min(range_bits, 64 - offset_bits_);
    const unsigned dropped_bits = range_bits - key_bits;
    for (std::size_t at = 0; at < count; ++at)
      entries[at] = (entries[at] - least) >> dropped_bits << offset_bits_ | offsets[at];

    // A few bits more than the count's separate nearly all spread-out keys; comparisons settle the rest.
    const unsigned radix_bits = count < kLeastRadixCount ? 0 : std::min(key_bits, 2 * bits_of(count) - 1);
    const unsigned unsorted_bits = offset_bits_ + key_bits - radix_bits;
    if (radix_bits == 0) {
      std::sort(entries, entries + count);
    } else {
      entries = radix_sort(entries, entries + count, count, unsorted_bits, unsorted_bits + radix_bits);
      if (radix_bits != key_bits || !in_order) {
        for_each_tie({entries, count}, unsorted_bits,
                     [](std::span<std::uint64_t> tie) { std::sort(tie.data(), tie.data() + tie.size()); });
      }
    }
    const std::uint64_t offset_mask = (std::uint64_t{1} << offset_bits_) - 1;
    if (dropped_bits != 0) {
      for_each_tie({entries, count}, offset_bits_, [&](std::span<std::uint64_t> tie) {
        for (std::uint64_t& entry : tie) {
          const Word offset = low_word(entry & offset_mask);
          entry =
              ((key_at(offset) - least) & ((std::uint64_t{1} << dropped_bits) - 1)) << offset_bits_ | offset;
        }
        std::sort(tie.data(), tie.data() + tie.size());
      });
    }
    for (std::size_t at = 0; at < count; ++at) offsets[at] = low_word(entries[at] & offset_mask);
  }

  // Visits each run of two or more entries that differ only in their `low_bits`.
  template <class Visit>
  static void for_each_tie(std::span<std::uint64_t> entries, unsigned low_bits, Visit visit) {
    for (std::size_t start = 0, end = 1; start < entries.size(); start = end++) {
      while (end < entries.size() && (entries[end] ^ entries[start]) >> low_bits == 0) ++end;
      if (end - start > 1) visit(entries.subspan(start, end - start));
    }
  }

  Words records_;
  std::size_t stride_;
  std::span<std::uint64_t> bench_;
  unsigned offset_bits_;
  KeyScale<kKeyWords> scale_;
};

}  // namespace

Batch::Batch(std::span<std::uint64_t> area, KeyWords key_words)
    : area_(area),
      room_(2 * (area.size() - std::min(area.size() / kBenchShare, kMostBenchEntries))),
      key_words_(key_words) {}

void Batch::sort() {
  const Words records(words(), filled_);
  const std::size_t stride = filled_ == std::uint64_t{count_} * (longest_ + 1) ? longest_ + 1 : 0;
  const std::span<std::uint64_t> bench = area_.subspan((filled_ + count_ + 1) / 2);
  if (key_words_ == KeyWords::one) {
    OffsetSort<KeyWords::one>(records, stride, bench).sort({order(), count_});
  } else {
    OffsetSort<KeyWords::two>(records, stride, bench).sort({order(), count_});
  }
}

}  // namespace rf
