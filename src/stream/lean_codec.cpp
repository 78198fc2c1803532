// A frame is a string of bits, the lowest first. It opens with a stride, a width and the kinds of token in
// the order of their frequency. Each word then is one token: the rank of its kind in unary, and what that
// kind needs. The stride is the length of a record, so that "above" is the same field of the record before.

#include "stream/lean_codec.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/hash.h"

namespace rf {
namespace {

enum Kind : std::uint8_t {
  kAsAbove,
  kRepeat,  // The distance to a recent word, as when elements share a node.
  kStep,    // The difference from the word above: its length in bits, and those below the leading one.
  kNarrow,  // The word, in the frame's width.
  kWide,
  kKinds
};

constexpr unsigned kStrideBits = 4;
constexpr unsigned kWidthBits = 5;
constexpr unsigned kKindBits = 3;
constexpr unsigned kDistanceBits = 6;
constexpr unsigned kStepLengthBits = 4;
constexpr unsigned kPlaceHashBits = 8;
constexpr std::size_t kWordsInSample = 64;

unsigned bits_of(Word value) { return static_cast<unsigned>(std::bit_width(value)); }
// Makes small differences of either sign small numbers.
Word folded(Word difference) { return difference << 1 ^ (0 - (difference >> 31)); }
Word unfolded(Word step) { return step >> 1 ^ (0 - (step & 1)); }

class BitSink {
 public:
  explicit BitSink(std::span<std::byte> into) : into_(into) {}

  void put(Word value, unsigned bits) {
    waiting_ |= std::uint64_t{value} << count_;
    for (count_ += bits; count_ >= 8; count_ -= 8, waiting_ >>= 8) {
      if (size_++ < into_.size()) into_[size_ - 1] = static_cast<std::byte>(waiting_);
    }
  }
  // The bytes written, or 0 if they did not fit.
  std::size_t finish() {
    put(0, 7);
    return size_ <= into_.size() ? size_ : 0;
  }

 private:
  std::span<std::byte> into_;
  std::size_t size_ = 0;
  std::uint64_t waiting_ = 0;
  unsigned count_ = 0;
};

class BitSource {
 public:
  explicit BitSource(std::span<const std::byte> bytes) : bytes_(bytes) {}

  // Gives zeros past the end.
  Word take(unsigned bits) {
    for (; count_ < bits; count_ += 8) {
      if (taken_++ < bytes_.size()) waiting_ |= std::to_integer<std::uint64_t>(bytes_[taken_ - 1]) << count_;
    }
    const Word value = low_word(waiting_ & ((std::uint64_t{1} << bits) - 1));
    waiting_ >>= bits;
    count_ -= bits;
    return value;
  }
  [[nodiscard]] bool at_end() const { return taken_ == bytes_.size(); }

 private:
  std::span<const std::byte> bytes_;
  std::size_t taken_ = 0;
  std::uint64_t waiting_ = 0;
  unsigned count_ = 0;
};

// The stride at which the first words differ least from those above them.
Word best_stride(Words words) {
  const std::size_t end = std::min(words.size(), kWordsInSample);
  Word best = 1;
  Word least = kNoWord;
  for (Word stride = 1; stride <= Word{1} << kStrideBits; ++stride) {
    Word bits = 0;
    for (std::size_t at = std::min<std::size_t>(end / 2, 1U << kStrideBits); at < end; ++at)
      bits += bits_of(folded(words[at] - (at >= stride ? words[at - stride] : 0)));
    if (bits >= least) continue;
    least = bits;
    best = stride;
  }
  return best;
}

// The width that takes the fewest bits, if every word were stored as narrow or wide.
unsigned best_width(Words words, Word stride) {
  std::array<Word, 33> of_width{};
  for (std::size_t at = 0; at < words.size(); ++at)
    of_width[bits_of(words[at])] += at < stride || words[at] != words[at - stride] ? 1U : 0U;
  unsigned best = 0;
  Word most_saved = 0;
  Word narrow = 0;
  for (unsigned width = 0; width < 32; ++width) {
    narrow += of_width[width];
    if (narrow * (34 - width) <= most_saved) continue;
    most_saved = narrow * (34 - width);
    best = width;
  }
  return best;
}

struct Token {
  Kind kind;
  Word value;
  unsigned bits;
};

// `places` has, by hash, the low byte of where a word last stood. A stale one only misses a repeat.
Token token_at(Words words, std::size_t at, Word stride, unsigned width, std::span<std::byte> places) {
  const Word word = words[at];
  std::byte& place = places[fibonacci_hash(word) >> (32 - kPlaceHashBits)];
  const Word distance = (at - std::to_integer<Word>(place) - 1) & 0xFF;
  place = static_cast<std::byte>(at);
  const Word step = folded(word - (at >= stride ? words[at - stride] : 0));
  if (step == 0) return {kAsAbove, 0, 0};

  Token token = bits_of(word) <= width ? Token{kNarrow, word, width} : Token{kWide, word, 32};
  if (const unsigned below = bits_of(step) - 1;
      below >> kStepLengthBits == 0 && below + kStepLengthBits + 2 < token.bits) {
    token = {kStep, (step ^ Word{1} << below) << kStepLengthBits | below, below + kStepLengthBits};
  }
  if (distance >> kDistanceBits == 0 && distance < at && words[at - distance - 1] == word &&
      kDistanceBits < token.bits) {
    token = {kRepeat, distance, kDistanceBits};
  }
  return token;
}

}  // namespace

std::size_t LeanCodec::memory_for(std::size_t /*frame_bytes*/) const {
  return std::size_t{1} << kPlaceHashBits;
}

bool LeanCodec::start(std::span<std::byte> memory, std::size_t /*frame_bytes*/) const {
  std::ranges::fill(memory, std::byte{});
  return true;
}

std::size_t LeanCodec::pack(std::span<std::byte> memory, Words words, Content /*content*/,
                            std::span<std::byte> into) const {
  const Word stride = best_stride(words);
  const unsigned width = best_width(words, stride);
  std::array<Word, kKinds> counts{};
  for (std::size_t at = 0; at < words.size(); ++at) ++counts[token_at(words, at, stride, width, memory).kind];

  BitSink sink(into);
  sink.put(stride - 1, kStrideBits);
  sink.put(width, kWidthBits);
  std::array<unsigned, kKinds> ranks{};
  for (unsigned kind = 0; kind < kKinds; ++kind) {
    for (unsigned other = 0; other < kKinds; ++other)
      ranks[kind] += counts[other] + (other < kind ? 1 : 0) > counts[kind] ? 1U : 0U;
    sink.put(ranks[kind], kKindBits);
  }
  for (std::size_t at = 0; at < words.size(); ++at) {
    const Token token = token_at(words, at, stride, width, memory);
    sink.put(Word{1} << ranks[token.kind], ranks[token.kind] + 1);
    sink.put(token.value, token.bits);
  }
  return sink.finish();
}

bool LeanCodec::unpack(std::span<std::byte> /*memory*/, std::span<const std::byte> packed,
                       std::span<Word> into) const {
  BitSource source(packed);
  const Word stride = source.take(kStrideBits) + 1;
  const unsigned width = source.take(kWidthBits);
  std::array<std::uint8_t, 1U << kKindBits> kinds{};
  for (std::uint8_t kind = 0; kind < kKinds; ++kind) kinds[source.take(kKindBits)] = kind;
  for (std::size_t at = 0; at < into.size(); ++at) {
    unsigned rank = 0;
    while (source.take(1) == 0) {
      if (++rank == kKinds) return false;
    }
    Word word = at >= stride ? into[at - stride] : 0;
    if (kinds[rank] == kRepeat) {
      const Word distance = source.take(kDistanceBits);
      if (distance >= at) return false;
      word = into[at - distance - 1];
    } else if (kinds[rank] == kStep) {
      const unsigned below = source.take(kStepLengthBits);
      word += unfolded(source.take(below) | Word{1} << below);
    } else if (kinds[rank] != kAsAbove) {
      word = source.take(kinds[rank] == kNarrow ? width : 32);
    }
    into[at] = word;
  }
  return source.at_end();
}

}  // namespace rf
