#include "stream/sorter.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace rf {
namespace {

// Larger runs only miss the cache more; merging a thousand of these is still one pass.
constexpr std::size_t kMostMemory = std::size_t{32} << 20;
constexpr std::size_t kListFrameWords = 32;
constexpr std::size_t kListBytes = (kListFrameWords + Workspace::kFrameHeaderWords) * sizeof(Word) + 32;
constexpr std::size_t kLeastRadixCount = 128;
#ifdef REFRONT_BARE_METAL
constexpr unsigned kDigitBits = 6;
#else
constexpr unsigned kDigitBits = 11;
#endif

using ExtentWords = std::array<Word, sizeof(SpoolExtent) / sizeof(Word)>;

SpoolExtent pop_extent(Reader& list) {
  ExtentWords words{};
  for (Word& word : words) word = list.pop();
  return std::bit_cast<SpoolExtent>(words);
}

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

Sorter::Sorter(Workspace& workspace, std::size_t memory, KeyWords key_words, Content content)
    : workspace_(workspace),
      memory_(std::min(memory, kMostMemory)),
      key_words_(key_words),
      content_(content) {
  lease_area();
}

void Sorter::lease_area() {
  const std::size_t frame = (workspace_.frame_words() + Workspace::kFrameHeaderWords) * sizeof(Word);
  const std::size_t reserved = frame + kListBytes + Arena::kLeaseOverhead;
  // Below this a merge of two runs into a third would not fit.
  memory_ = std::max(memory_, 3 * (reserved + 256));
  const std::size_t area = std::min(memory_, workspace_.available());
  reserve_ = Buffer<std::byte>(workspace_, reserved, "sorting");
  area_ = Buffer<std::uint64_t>(
      workspace_, (std::max(area, 2 * reserved + 128) - reserved - 2 * Arena::kLeaseOverhead) / 8, "sorting");
}

// An entry is the top of a key above its record's offset, so that comparing entries is stable.
void Sorter::sort_resident() {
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

void Sorter::list_run(Spool&& run) {
  if (run_count_++ == 0) run_list_ = Writer(workspace_, Content::short_lived, kListFrameWords);
  for (const Word word : std::bit_cast<ExtentWords>(run.release())) run_list_.push(word);
}

void Sorter::spill() {
  sort_resident();
  reserve_ = {};
  // Later runs get smaller frames, so that hundreds can be merged at once and yet a few are read in bulk.
  const std::size_t share =
      memory_ / sizeof(Word) / (5 * static_cast<std::size_t>(std::max<std::uint64_t>(run_count_, 16)));
  Writer run(workspace_, content_, std::min(std::max<std::size_t>(share, 512), workspace_.frame_words()));
  for (Record record; next(record);) run.put(record);
  list_run(run.finish());
  filled_ = count_ = taken_ = 0;
}

bool Sorter::spill_for(std::size_t length) {
  if (count_ != 0) spill();
  if (!has_room(length)) (void)workspace_.out_of_memory(4 * length * sizeof(Word), "sorting a long record");
  return workspace_.ok();
}

std::uint64_t Sorter::open_runs(Reader& scout, Reader& list, SpoolExtent& pending, std::uint64_t left) {
  const std::size_t room = std::min(memory_ - 3 * kListBytes, workspace_.spare(0));
  std::size_t bytes = (workspace_.frame_words() + 32) * sizeof(Word);
  std::size_t count = 0;
  for (; count < left && (count < 2 || bytes + Merger::bytes_for(pending) <= room); ++count) {
    bytes += Merger::bytes_for(pending);
    pending = pop_extent(scout);
  }
  merger_ = Merger(workspace_, count, key_words_);
  for (std::size_t run = 0; run < count && workspace_.ok(); ++run) {
    merger_.add(Spool(workspace_, pop_extent(list)));
  }
  merger_.start();
  return count;
}

void Sorter::merge_runs() {
  area_ = {};
  merging_ = true;
  while (workspace_.ok()) {
    const Spool runs = run_list_.finish();
    const std::uint64_t total = std::exchange(run_count_, 0);
    Reader scout(workspace_, runs);
    Reader list(workspace_, runs);
    SpoolExtent pending = pop_extent(scout);
    for (std::uint64_t left = total; left != 0 && workspace_.ok();) {
      const std::uint64_t opened = open_runs(scout, list, pending, left);
      if (opened == total) return;
      left -= opened;
      Writer longer(workspace_, content_);
      for (Record record; merger_.next(record);) longer.put(record);
      merger_ = {};
      list_run(longer.finish());
    }
  }
}

void Sorter::sort() {
  if (run_count_ == 0) return sort_resident();
  if (count_ != 0) spill();
  merge_runs();
}

Spool Sorter::to_spool(std::size_t dropped_words) {
  sort();
  reserve_ = {};
  Writer sorted(workspace_, content_);
  for (Record record; next(record);) sorted.put(record.subspan(dropped_words));
  return sorted.finish();
}

void Sorter::clear() {
  filled_ = count_ = taken_ = 0;
  if (!std::exchange(merging_, false)) return;
  merger_ = {};
  lease_area();
}

}  // namespace rf
