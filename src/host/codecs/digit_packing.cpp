#include "host/codecs/digit_packing.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace rf {
namespace {

// Two vectors of text share the bytes of one: the first has the low halves, and the second the high ones.
constexpr std::size_t kLanes = 16;
using Lanes = std::uint8_t __attribute__((vector_size(kLanes)));
using Stretch = std::array<Lanes, 2>;

// A byte that has no code. A count of these follows the codes, and then come the strays themselves.
struct Stray {
  std::uint16_t place;
  std::byte value;
} __attribute__((packed));
using StrayCount = std::uint16_t;
// With more than one stray in this many bytes, a general compressor does better.
constexpr std::size_t kBytesForStray = 12;

// The digits, the line feed and the four signs from '+' to '.' differ in their low four bits. A space takes
// the one code that is left.
Lanes codes_of(Lanes text) { return (text & 15) | ((text == ' ') & 15); }

Lanes text_of(Lanes codes) {
  return (codes | 0x20 | ((codes < 10) & 0x10)) & ~((codes == 10) & 0x20) & ~((codes == 15) & 15);
}

bool any(Lanes lanes) {
  std::array<std::uint64_t, 2> halves{};
  std::memcpy(halves.data(), &lanes, kLanes);
  return (halves[0] | halves[1]) != 0;
}

std::size_t code_bytes(std::size_t text_bytes) {
  return (text_bytes + sizeof(Stretch) - 1) / sizeof(Stretch) * kLanes;
}

}  // namespace

std::size_t pack_digits(std::span<const std::byte> text, std::span<std::byte> into) {
  const std::size_t count_at = code_bytes(text.size());
  std::size_t size = count_at + sizeof(StrayCount);
  const std::size_t most = std::min(into.size(), size + text.size() / kBytesForStray * sizeof(Stray));
  if (size > most) return 0;
  for (std::size_t at = 0; at < text.size(); at += sizeof(Stretch)) {
    Stretch stretch{Lanes{} + ' ', Lanes{} + ' '};
    if (text.size() - at >= sizeof(Stretch)) {
      std::memcpy(stretch.data(), &text[at], sizeof(Stretch));
    } else {
      std::memcpy(stretch.data(), &text[at], text.size() - at);
    }
    const Stretch codes{codes_of(stretch[0]), codes_of(stretch[1])};
    const Lanes both = codes[0] | codes[1] << 4;
    std::memcpy(&into[at / 2], &both, kLanes);
    for (std::size_t half = 0; half < 2; ++half) {
      const Lanes wrong = text_of(codes[half]) ^ stretch[half];
      if (!any(wrong)) continue;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        if (wrong[lane] == 0) continue;
        if (size + sizeof(Stray) > most) return 0;
        const std::size_t place = at + half * kLanes + lane;
        const Stray stray{static_cast<std::uint16_t>(place), text[place]};
        std::memcpy(&into[size], &stray, sizeof(Stray));
        size += sizeof(Stray);
      }
    }
  }
  const auto strays = static_cast<StrayCount>((size - count_at - sizeof(StrayCount)) / sizeof(Stray));
  std::memcpy(&into[count_at], &strays, sizeof(strays));
  return size;
}

std::size_t unpack_digits(std::span<const std::byte> packed, std::span<std::byte> into) {
  std::size_t size = code_bytes(into.size()) + sizeof(StrayCount);
  if (size > packed.size()) return 0;
  for (std::size_t at = 0; at < into.size(); at += sizeof(Stretch)) {
    Lanes both;
    std::memcpy(&both, &packed[at / 2], kLanes);
    const Stretch stretch{text_of(both & 15), text_of(both >> 4)};
    if (into.size() - at >= sizeof(Stretch)) {
      std::memcpy(&into[at], stretch.data(), sizeof(Stretch));
    } else {
      std::memcpy(&into[at], stretch.data(), into.size() - at);
    }
  }
  StrayCount strays = 0;
  std::memcpy(&strays, &packed[size - sizeof(strays)], sizeof(strays));
  if (strays * sizeof(Stray) > packed.size() - size) return 0;
  for (; strays != 0; --strays, size += sizeof(Stray)) {
    Stray stray{};
    std::memcpy(&stray, &packed[size], sizeof(Stray));
    if (stray.place >= into.size()) return 0;
    into[stray.place] = stray.value;
  }
  return size;
}

}  // namespace rf
