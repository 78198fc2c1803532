#pragma once

#include <cstddef>
#include <cstdint>

#include "base/buffer.h"
#include "stream/merger.h"
#include "stream/spool.h"

namespace rf {

// A stable sort of any number of records within `memory` bytes: put them all, call `sort`, then take them
// with `next`. Scratch is used only if they do not fit. Safe to use after any failure.
class Sorter {
 public:
  Sorter(Workspace& workspace, std::size_t memory, KeyWords key_words = KeyWords::one,
         Content content = Content::numbers);

  // The record starts with its key.
  template <class... Parts>
  void put(const Parts&... parts) {
    const std::size_t length = (part_size(parts) + ...);
    if (!has_room(length) && !spill_for(length)) return;
    store_record(words() + filled_, length, parts...);
    filled_ += length + 1;
    ++count_;
  }
  void sort();
  [[nodiscard]] bool next(Record& record) {
    if (merging_) return merger_.next(record);
    if (taken_ == count_) return false;
    if (taken_ + kLookAhead < count_) __builtin_prefetch(stored(order_[taken_ + kLookAhead]));
    record = record_at(stored(order_[taken_++]));
    return true;
  }
  // Sorts, and writes the records without their first `dropped_words`.
  Spool to_spool(std::size_t dropped_words = 0);
  // Makes the sorter ready for a new set of records.
  void clear();

 private:
  static constexpr std::size_t kLookAhead = 8;
  // Each record needs two 64-bit entries while its run is being sorted.
  static constexpr std::size_t kEntryWords = 4;

  Word* words() { return reinterpret_cast<Word*>(area_.data()); }
  const Word* stored(std::uint64_t entry) { return words() + (entry & offset_mask_); }
  [[nodiscard]] bool has_room(std::size_t length) const {
    return filled_ + length + 2 + (count_ + 1) * kEntryWords <= area_.size() * 2;
  }
  void lease_area();
  void sort_resident();
  void spill();
  bool spill_for(std::size_t length);
  void list_run(Spool&& run);
  // Starts merging as many of the listed runs as fit, and returns how many.
  std::uint64_t open_runs(Reader& scout, Reader& list, SpoolExtent& pending, std::uint64_t left);
  void merge_runs();

  Workspace& workspace_;
  std::size_t memory_;
  KeyWords key_words_;
  Content content_;
  Buffer<std::byte> reserve_;  // Holds the place of the buffers that spilling needs.
  Buffer<std::uint64_t> area_;
  std::size_t filled_ = 0;
  std::size_t count_ = 0;
  std::size_t taken_ = 0;
  const std::uint64_t* order_ = nullptr;
  std::uint64_t offset_mask_ = 0;
  Writer run_list_;
  std::uint64_t run_count_ = 0;
  Merger merger_;
  bool merging_ = false;
};

}  // namespace rf
