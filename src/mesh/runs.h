#pragma once

#include <array>
#include <cstddef>

#include "stream/spool.h"

namespace rf {

// A value of a few words for each element, such as its traits, where neighbours mostly have the same. There
// is a record for each run of equal values.
using Runs = SpoolOf<struct RunsOfEqualValues>;

inline Word run_length(Record run) { return run[0]; }
inline Words run_value(Record run) { return run.subspan(1); }

class RunWriter {
 public:
  // With a word or two beside it, a value fits the smallest frame.
  static constexpr std::size_t kMostWords = 56;

  // `frame_words` are as for a Writer.
  explicit RunWriter(Workspace& workspace, std::size_t frame_words = 0)
      : writer_(workspace, Content::numbers, frame_words) {}

  // Adds the value of the next element.
  void put(Words value) {
    bool same = value.size() == size_;
    for (std::size_t at = 0; same && at < size_; ++at) same = value[at] == value_[at];
    if (!same) begin_run(value);
    ++length_;
  }
  // The next element has the same value as the last.
  void repeat() { ++length_; }
  Runs finish();

 private:
  void begin_run(Words value);

  Writer writer_;
  std::array<Word, kMostWords> value_{};
  std::size_t size_ = 0;
  Word length_ = 0;
};

// The same values in the order of `key`. Only runs that are too many for the memory take a sort.
Runs in_order_of(Workspace& workspace, Runs runs, const Permutation& key);

}  // namespace rf
