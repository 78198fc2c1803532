#pragma once

#include <cstddef>
#include <cstdint>

#include "base/buffer.h"
#include "stream/spool.h"

namespace rf {

// An array of words in scratch, read and changed at random through a cache of `memory` bytes. Worth using
// only where neighbouring words are wanted together. After a failure its words are unspecified.
class PagedTable {
 public:
  PagedTable(Workspace& workspace, Spool initial, std::size_t memory);
  ~PagedTable();
  PagedTable(const PagedTable&) = delete;
  PagedTable& operator=(const PagedTable&) = delete;

  // Enough for all `words` if that is no more than `most`, and else just `cache`.
  static std::size_t memory_for(std::uint64_t words, std::size_t most, std::size_t cache) {
    return (words / kLineWords + 1) * kSlotWords * sizeof(Word) <= most ? most : cache;
  }

  Word get(std::uint64_t at) {
    const Word* line = cached(at);
    return line != nullptr ? line[kFirstWord + at % kLineWords] : 0;
  }
  void set(std::uint64_t at, Word value) {
    if (Word* line = cached(at)) {
      line[kFirstWord + at % kLineWords] = value;
      line[kChanged] = 1;
    }
  }
  // Advice that these words will not be wanted for a long while.
  void forget(std::uint64_t begin, std::uint64_t end) {
    const Word first = low_word((begin + kLineWords - 1) / kLineWords);
    const Word beyond = low_word(end / kLineWords);
    if (region_bytes_ != 0 && first < beyond) workspace_.pages().forget(offset_of(first), offset_of(beyond));
  }

 private:
  // A line is stored with its checksum; in the cache it also has its number and whether it has changed.
  enum Field : std::uint8_t { kNumber, kChanged, kSum, kFirstWord };
  static constexpr std::size_t kLineWords = 64;
  static constexpr std::size_t kSlotWords = kFirstWord + kLineWords;
  static constexpr std::size_t kStoredBytes = (kSlotWords - kSum) * sizeof(Word);

  Word* cached(std::uint64_t at) {
    const Word number = low_word(at / kLineWords);
    RF_ASSERT(number < line_count_ || !workspace_.ok());
    if (number >= line_count_) return nullptr;
    Word* line = &slots_[(number & slot_mask_) * kSlotWords];
    if (line[kNumber] != number) load(line, number);
    return line;
  }
  [[nodiscard]] std::uint64_t offset_of(Word number) const {
    return region_ + std::uint64_t{number} * kStoredBytes;
  }
  static std::span<const std::byte> sealed(Word* line);
  void load(Word* line, Word number);

  Workspace& workspace_;
  Buffer<Word> slots_;
  Word slot_mask_ = 0;
  Word line_count_ = 0;
  std::uint64_t region_ = 0;
  std::uint64_t region_bytes_ = 0;
};

}  // namespace rf
