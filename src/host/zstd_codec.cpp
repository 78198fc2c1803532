#include "host/zstd_codec.h"

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace rf {
namespace {

// A packed frame is a Layout and then its data: a zstd frame, or four planes that each open with a Coding.
enum class Layout : std::uint8_t { whole, planes };
enum class Coding : std::uint8_t { zeros, nibbles, copied, zstd };

constexpr std::size_t kPlanes = sizeof(Word);
// Shorter frames would not repay the calls.
constexpr std::size_t kLeastWords = 64;

// All seven are fixed: left to itself, zstd can need more memory for a shorter input. A target length is
// what makes a level negative, and turns off the coding of literals.
ZSTD_compressionParameters parameters_for(std::size_t frame_bytes) {
  const auto window =
      std::max<unsigned>(ZSTD_WINDOWLOG_MIN, static_cast<unsigned>(std::bit_width(frame_bytes - 1)));
  return {.windowLog = window,
          .chainLog = ZSTD_CHAINLOG_MIN,
          .hashLog = 10,
          .searchLog = 1,
          .minMatch = 7,
          .targetLength = 4,
          .strategy = ZSTD_fast};
}

std::size_t aligned(std::size_t bytes) { return (bytes + 7) / 8 * 8; }
std::size_t compressor_bytes(std::size_t frame_bytes) {
  return aligned(ZSTD_estimateCCtxSize_usingCParams(parameters_for(frame_bytes)));
}
std::size_t decompressor_bytes() { return aligned(ZSTD_estimateDCtxSize()); }

// These loops are plain, and their pointers restricted, so that they vectorise.
void split_planes(const Word* __restrict words, std::size_t count, std::byte* __restrict first,
                  std::byte* __restrict second, std::byte* __restrict third, std::byte* __restrict fourth) {
  for (std::size_t at = 0; at < count; ++at) {
    first[at] = static_cast<std::byte>(words[at]);
    second[at] = static_cast<std::byte>(words[at] >> 8);
    third[at] = static_cast<std::byte>(words[at] >> 16);
    fourth[at] = static_cast<std::byte>(words[at] >> 24);
  }
}

void join_planes(const std::array<std::span<const std::byte>, kPlanes>& planes, std::byte* __restrict words) {
  constexpr std::size_t kFlip = std::endian::native == std::endian::little ? 0 : kPlanes - 1;
  const std::byte* first = planes[0 ^ kFlip].data();
  const std::byte* second = planes[1 ^ kFlip].data();
  const std::byte* third = planes[2 ^ kFlip].data();
  const std::byte* fourth = planes[3 ^ kFlip].data();
  for (std::size_t at = 0, count = planes[0].size(); at < count; ++at) {
    words[4 * at] = first[at];
    words[4 * at + 1] = second[at];
    words[4 * at + 2] = third[at];
    words[4 * at + 3] = fourth[at];
  }
}

std::size_t nibble_bytes(std::size_t count) { return count - count / 2; }

// The first half of the plane fills the low nibbles, and the second half the high ones.
void pack_nibbles(const std::byte* __restrict plane, std::size_t count, std::byte* __restrict into) {
  const std::size_t half = nibble_bytes(count);
  into[half - 1] = plane[half - 1];
  for (std::size_t at = 0; at < count / 2; ++at) into[at] = plane[at] | plane[half + at] << 4;
}

void unpack_nibbles(const std::byte* __restrict packed, std::size_t count, std::byte* __restrict plane) {
  const std::size_t half = nibble_bytes(count);
  for (std::size_t at = 0; at < half; ++at) plane[at] = packed[at] & std::byte{15};
  for (std::size_t at = 0; at < count / 2; ++at) plane[half + at] = packed[at] >> 4;
}

// Whether most samples repeat what lies a record or so before them. Short of that zstd finds many brief
// matches, which are slow and gain little.
bool repeats(std::span<const std::byte> plane) {
  constexpr std::size_t kSamples = 16;
  constexpr std::size_t kRun = 16;
  constexpr std::size_t kLongestPeriod = 24;
  static_assert(kLongestPeriod + kRun < kLeastWords);
  const std::size_t step = (plane.size() - kLongestPeriod - kRun) / kSamples;
  std::size_t hits = 0;
  for (std::size_t sample = 0; sample < kSamples; ++sample) {
    const std::byte* run = plane.data() + kLongestPeriod + sample * step;
    std::size_t period = 1;
    while (period <= kLongestPeriod && std::memcmp(run, run - period, kRun) != 0) ++period;
    hits += period <= kLongestPeriod ? 1 : 0;
  }
  return hits >= kSamples * 3 / 4;
}

Coding coding_for(std::span<const std::byte> plane) {
  std::byte bits{};
  for (const std::byte value : plane) bits |= value;
  if (bits == std::byte{}) return Coding::zeros;
  if (repeats(plane)) return Coding::zstd;
  return bits < std::byte{16} ? Coding::nibbles : Coding::copied;
}

// Splits off the front of `bytes`; null if there are too few.
template <class Byte>
Byte* take(std::span<Byte>& bytes, std::size_t count) {
  if (count > bytes.size()) return nullptr;
  Byte* front = bytes.data();
  bytes = bytes.subspan(count);
  return front;
}

}  // namespace

std::size_t ZstdCodec::memory_for(std::size_t frame_bytes) const {
  return compressor_bytes(frame_bytes) + decompressor_bytes() + frame_bytes;
}

bool ZstdCodec::start(std::span<std::byte> memory, std::size_t frame_bytes) {
  if (memory.size() < memory_for(frame_bytes)) return false;
  const std::size_t compressor_size = compressor_bytes(frame_bytes);
  compressor_ = ZSTD_initStaticCCtx(take(memory, compressor_size), compressor_size);
  decompressor_ = ZSTD_initStaticDCtx(take(memory, decompressor_bytes()), decompressor_bytes());
  planes_ = memory.first(frame_bytes);
  if (compressor_ == nullptr || decompressor_ == nullptr) return false;
  const ZSTD_compressionParameters chosen = parameters_for(frame_bytes);
  const auto set = [this](ZSTD_cParameter name, unsigned value) {
    return ZSTD_isError(ZSTD_CCtx_setParameter(compressor_, name, static_cast<int>(value))) == 0;
  };
  return set(ZSTD_c_windowLog, chosen.windowLog) && set(ZSTD_c_chainLog, chosen.chainLog) &&
         set(ZSTD_c_hashLog, chosen.hashLog) && set(ZSTD_c_searchLog, chosen.searchLog) &&
         set(ZSTD_c_minMatch, chosen.minMatch) && set(ZSTD_c_targetLength, chosen.targetLength) &&
         set(ZSTD_c_strategy, chosen.strategy);
}

std::size_t ZstdCodec::pack(Words words, Content content, std::span<std::byte> into) {
  const std::size_t count = words.size();
  if (count < kLeastWords || words.size_bytes() > planes_.size()) return 0;
  if (into.empty()) return 0;
  into[0] = static_cast<std::byte>(content == Content::text ? Layout::whole : Layout::planes);
  std::span<std::byte> room = into.subspan(1);
  if (content == Content::text) {
    if (!compress(std::as_bytes(words), room)) return 0;
  } else {
    std::byte* planes = planes_.data();
    split_planes(words.data(), count, planes, planes + count, planes + 2 * count, planes + 3 * count);
    for (std::size_t plane = 0; plane < kPlanes; ++plane) {
      if (!pack_plane(planes_.subspan(plane * count, count), room)) return 0;
    }
  }
  return into.size() - room.size();
}

bool ZstdCodec::unpack(std::span<const std::byte> packed, std::span<Word> into) {
  const std::byte* layout = take(packed, 1);
  if (layout == nullptr || into.size_bytes() > planes_.size()) return false;
  const std::span<std::byte> bytes = std::as_writable_bytes(into);
  if (static_cast<Layout>(*layout) == Layout::whole) return decompress(packed, bytes) && packed.empty();
  std::array<Bytes, kPlanes> planes;
  for (std::size_t plane = 0; plane < kPlanes; ++plane) {
    if (!unpack_plane(packed, planes_.subspan(plane * into.size(), into.size()), planes[plane])) return false;
  }
  join_planes(planes, bytes.data());
  return packed.empty();
}

bool ZstdCodec::pack_plane(Bytes plane, std::span<std::byte>& room) {
  std::byte* label = take(room, 1);
  if (label == nullptr) return false;
  const Coding coding = coding_for(plane);
  *label = static_cast<std::byte>(coding);
  if (coding == Coding::zeros) return true;
  if (coding == Coding::zstd) return compress(plane, room);
  std::byte* into = take(room, coding == Coding::nibbles ? nibble_bytes(plane.size()) : plane.size());
  if (into == nullptr) return false;
  if (coding == Coding::nibbles) {
    pack_nibbles(plane.data(), plane.size(), into);
  } else {
    std::ranges::copy(plane, into);
  }
  return true;
}

bool ZstdCodec::unpack_plane(Bytes& packed, std::span<std::byte> spare, Bytes& plane) {
  const std::byte* label = take(packed, 1);
  if (label == nullptr) return false;
  plane = spare;
  switch (static_cast<Coding>(*label)) {
    case Coding::zeros:
      std::ranges::fill(spare, std::byte{});
      return true;
    case Coding::nibbles: {
      const std::byte* nibbles = take(packed, nibble_bytes(spare.size()));
      if (nibbles != nullptr) unpack_nibbles(nibbles, spare.size(), spare.data());
      return nibbles != nullptr;
    }
    case Coding::copied: {
      const std::byte* copy = take(packed, spare.size());
      if (copy != nullptr) plane = {copy, spare.size()};
      return copy != nullptr;
    }
    case Coding::zstd:
      return decompress(packed, spare);
  }
  return false;
}

bool ZstdCodec::compress(Bytes bytes, std::span<std::byte>& room) {
  const std::size_t size = ZSTD_compress2(compressor_, room.data(), room.size(), bytes.data(), bytes.size());
  return ZSTD_isError(size) == 0 && take(room, size) != nullptr;
}

bool ZstdCodec::decompress(Bytes& packed, std::span<std::byte> into) {
  const std::size_t size = ZSTD_findFrameCompressedSize(packed.data(), packed.size());
  return ZSTD_isError(size) == 0 && ZSTD_decompressDCtx(decompressor_, into.data(), into.size(),
                                                        take(packed, size), size) == into.size();
}

}  // namespace rf
