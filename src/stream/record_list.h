#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/buffer.h"
#include "stream/spool.h"

namespace rf {

// Records that are gone through again and again: resident as far as `memory` reaches, and in a sequential
// file beyond that. The file takes up to two stream buffers from the spare memory while it is in use.
class RecordList {
 public:
  RecordList(Workspace& workspace, std::size_t memory)
      : workspace_(workspace),
        resident_(workspace, memory / sizeof(Word), "the active set"),
        overflow_(workspace, Content::short_lived, 1) {
    (void)overflow_.finish();
  }

  template <class... Parts>
  void put(const Parts&... parts) {
    const std::size_t length = (part_size(parts) + ...);
    ++count_;
    overflowed_ = overflowed_ || filled_ + length >= resident_.size();
    if (overflowed_) return overflow_.put(parts...);
    store_record(resident_.data() + filled_, length, parts...);
    filled_ += length + 1;
  }

  // One pass, in order, that keeps the records for which `keep(record)` holds. `keep` must not touch the
  // list.
  template <class Keep>
  void sift(Keep keep) {
    Word* kept = resident_.data();
    count_ = 0;
    for (const Word *next = kept, *end = next + filled_; next != end;) {
      const Record record = record_at(next);
      next += record.size() + 1;
      if (!keep(record)) continue;
      kept = store_record(kept, record.size(), record);
      ++count_;
    }
    filled_ = static_cast<std::size_t>(kept - resident_.data());
    if (!overflowed_) return;
    overflowed_ = false;
    Reader reader(workspace_, overflow_.finish());
    for (Record record; reader.next(record);) {
      if (keep(record)) put(record);
    }
  }

  // Visits every record in order, and empties the list.
  template <class Visit>
  void drain(Visit visit) {
    sift([&](Record record) {
      visit(record);
      return false;
    });
  }

  // Takes `memory` in place of its own, which it leaves there. The order of the records is lost.
  void trade_memory(Buffer<Word>& memory) {
    for (const Word *next = resident_.data(), *end = next + std::exchange(filled_, 0); next != end;) {
      const Record record = record_at(next);
      next += record.size() + 1;
      overflow_.put(record);
      overflowed_ = true;
    }
    resident_.swap(memory);
  }
  [[nodiscard]] std::size_t memory() const { return resident_.size() * sizeof(Word); }

  [[nodiscard]] std::uint64_t size() const { return count_; }
  [[nodiscard]] bool empty() const { return count_ == 0; }

 private:
  Workspace& workspace_;
  Buffer<Word> resident_;
  std::size_t filled_ = 0;
  std::uint64_t count_ = 0;
  Writer overflow_;
  bool overflowed_ = false;
};

}  // namespace rf
