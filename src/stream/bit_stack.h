#pragma once

#include <array>
#include <utility>

#include "stream/spool.h"

namespace rf {

// Spools single bits, to be read back last to first. Records hold words of bits behind a leading 1.
class BitWriter {
 public:
  static constexpr std::size_t kRecordWords = 32;

  explicit BitWriter(Workspace& workspace) : writer_(workspace, Content::short_lived) {}

  void push(bool bit) {
    bits_ = bits_ << 1 | (bit ? 1 : 0);
    if ((bits_ & kMark) == 0) return;
    words_[filled_++] = std::exchange(bits_, 1);
    if (filled_ == words_.size()) writer_.put(Words(words_).first(std::exchange(filled_, 0)));
  }
  Spool finish() {
    if (bits_ != 1) words_[filled_++] = bits_;
    if (filled_ != 0) writer_.put(Words(words_).first(filled_));
    return writer_.finish();
  }

 private:
  Writer writer_;
  std::array<Word, kRecordWords> words_{};
  std::size_t filled_ = 0;
  Word bits_ = 1;
};

class BackwardBits {
 public:
  BackwardBits(Workspace& workspace, Spool&& bits) : spool_(std::move(bits)), reader_(workspace, spool_) {}
  // `bits` must outlive the reader.
  BackwardBits(Workspace& workspace, const Spool& bits) : reader_(workspace, bits) {}

  // False past the start.
  bool pop() {
    if (bits_ == 1) {
      if (words_.empty() && !reader_.next(words_)) return false;
      bits_ = words_.back();
      words_ = words_.first(words_.size() - 1);
    }
    return (std::exchange(bits_, bits_ >> 1) & 1) != 0;
  }

 private:
  Spool spool_;
  BackwardReader reader_;
  Record words_;
  Word bits_ = 1;
};

// The same bits as if they had been written in the opposite order.
Spool reversed_bits(Workspace& workspace, const Spool& bits);

}  // namespace rf
