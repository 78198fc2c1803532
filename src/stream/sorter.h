#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "base/buffer.h"
#include "stream/batch.h"
#include "stream/merger.h"
#include "stream/spool.h"

namespace rf {

// A stable sort of any number of records within `memory` bytes: put them all, call `sort`, then take them
// with `next`. Scratch is used only if they do not fit. Safe to use after any failure.
class Sorter {
 public:
  Sorter(Workspace& workspace, std::size_t memory, KeyWords key_words = KeyWords::one,
         Content content = Content::numbers);
  ~Sorter();
  Sorter(const Sorter&) = delete;
  Sorter& operator=(const Sorter&) = delete;

  // The record starts with its key.
  template <class... Parts>
  void put(const Parts&... parts) {
    RF_ASSERT(!merging_);
    const std::size_t length = (part_size(parts) + ...);
    if (batch_.has_room(length) || spill_for(length)) batch_.put(length, parts...);
  }
  void sort();
  [[nodiscard]] bool next(Record& record) { return merging_ ? merger_.next(record) : batch_.next(record); }
  // Sorts, and writes the records without their first `dropped_words`.
  Spool to_spool(std::size_t dropped_words = 0);
  // Makes the sorter ready for a new set of records, after `sort`.
  void clear();

 private:
  // The half of the area that is being spilled.
  struct Spill final : Task {
    void run() override;

    std::optional<Workspace> worker;
    Batch batch;
    Content content = Content::numbers;
    std::size_t frame_words = 0;
    SpoolExtent written;
    std::uint64_t largest_key = 0;
    bool started = false;
  };

  void lease_area();
  [[nodiscard]] std::size_t next_frame_words() const;
  bool spill_for(std::size_t length);
  void spill_here();
  void spill_aside();
  void collect_spill();
  void list_run(Spool&& run);
  void shorten_list(std::size_t room);
  void open_runs(Reader& list, std::size_t count);

  Workspace& workspace_;
  std::size_t memory_;
  KeyWords key_words_;
  Content content_;
  Buffer<std::byte> reserve_;  // Holds the place of the buffers that spilling needs.
  Buffer<std::uint64_t> area_;
  Batch batch_;
  // Both are empty unless the area is halved.
  Buffer<std::byte> worker_memory_;
  Buffer<Spill> spill_;
  // The runs in scratch, and the memory that merging them all at once would take.
  Writer run_list_;
  std::uint64_t listed_runs_ = 0;
  std::uint64_t listed_bytes_ = 0;
  std::uint64_t largest_key_ = 0;
  bool spilled_ = false;
  Merger merger_;
  bool merging_ = false;
};

}  // namespace rf
