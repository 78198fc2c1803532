#pragma once

#include <cstddef>
#include <cstdint>

#include "base/buffer.h"
#include "stream/spool.h"

namespace rf {

// How many leading words of a record are its key; the first is the most significant.
enum class KeyWords : std::uint8_t { one = 1, two = 2 };

inline std::uint64_t key_of(const Word* record, KeyWords key_words) {
  return key_words == KeyWords::one ? record[0] : join_words(record[0], record[1]);
}

// Merges sorted runs through a tournament tree. Equal keys come out in the order their runs were added.
class Merger {
 public:
  Merger() = default;
  // No key may be above `largest_key`.
  Merger(Workspace& workspace, std::size_t run_count, KeyWords key_words, std::uint64_t largest_key);

  // The arena memory that one more run takes.
  static std::size_t bytes_for(const Workspace& workspace, std::uint64_t frame_words);
  // Call once for each run, then `start`.
  void add(Spool&& run);
  void start();
  [[nodiscard]] bool next(Record& record);

 private:
  struct Source {
    Reader reader;
    Record record;
  };
  // An exhausted run has the largest key and kMark in `run`, so it loses to every record. Where a key leaves
  // room below it for the run, the tree holds only that one number, which is quicker to compare.
  struct Entrant {
    std::uint64_t key;
    Word run;
  };
  Entrant advance(Word run);
  Entrant play(std::size_t node);
  void replay_narrow();
  void replay_wide();

  Workspace* workspace_ = nullptr;
  Buffer<Source> sources_;
  Buffer<Entrant> losers_;
  Entrant winner_{0, kMark};
  std::size_t added_ = 0;
  // 0 if the keys leave no room for the run.
  unsigned run_bits_ = 0;
  KeyWords key_words_ = KeyWords::one;
  bool handed_out_ = false;
  // A failure has cut a run short. The merge ends there, since records that belong together would be parted.
  bool has_gap_ = false;
};

}  // namespace rf
