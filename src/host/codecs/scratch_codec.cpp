#include "host/codecs/scratch_codec.h"

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "host/codecs/column_packing.h"

namespace rf {
namespace {

// Shorter frames would not repay the calls.
constexpr std::size_t kLeastWords = 64;

enum class Method : std::uint8_t { columns, zstd };

// These open the codec's memory, and point into the rest of it.
struct Contexts {
  ZSTD_CCtx* compressor;
  ZSTD_DCtx* decompressor;
};
constexpr std::size_t kContextsBytes = 16;
static_assert(sizeof(Contexts) <= kContextsBytes);

constexpr unsigned kMostHashLog = 10;

Contexts contexts_in(std::span<const std::byte> memory) {
  Contexts contexts{};
  std::memcpy(&contexts, memory.data(), sizeof(Contexts));
  return contexts;
}

// All seven are fixed: left to itself, zstd can need more memory for a shorter input. A target length is
// what makes a level negative, and turns off the coding of literals.
ZSTD_compressionParameters parameters_with(std::size_t frame_bytes, unsigned hash_log) {
  const auto window =
      std::max<unsigned>(ZSTD_WINDOWLOG_MIN, static_cast<unsigned>(std::bit_width(frame_bytes - 1)));
  return {.windowLog = window,
          .chainLog = ZSTD_CHAINLOG_MIN,
          .hashLog = hash_log,
          .searchLog = 1,
          .minMatch = 7,
          .targetLength = 4,
          .strategy = ZSTD_fast};
}

std::size_t aligned(std::size_t bytes) { return (bytes + 7) / 8 * 8; }
std::size_t bytes_of_compressor(const ZSTD_compressionParameters& parameters) {
  return aligned(ZSTD_estimateCCtxSize_usingCParams(parameters));
}
std::size_t decompressor_bytes() { return aligned(ZSTD_estimateDCtxSize()); }

// An order depends on the memory that is left to it, which must therefore not depend on the machine or on the
// version of zstd. So the codec has a fixed share, which is what a static zstd 1.5.4 needs on x86-64.
std::size_t share_for(std::size_t frame_bytes) {
  constexpr std::size_t kFixedBytes = 125'584;
  const std::size_t block_bytes = std::min<std::size_t>(
      std::size_t{1} << parameters_with(frame_bytes, kMostHashLog).windowLog, ZSTD_BLOCKSIZE_MAX);
  return kFixedBytes + block_bytes / 4 * 15;
}

// A zstd that needs more gets a smaller hash table.
ZSTD_compressionParameters parameters_for(std::size_t frame_bytes) {
  for (unsigned hash_log = kMostHashLog;; --hash_log) {
    const ZSTD_compressionParameters parameters = parameters_with(frame_bytes, hash_log);
    const bool fits = bytes_of_compressor(parameters) + decompressor_bytes() <= share_for(frame_bytes);
    if (fits || hash_log == ZSTD_HASHLOG_MIN) return parameters;
  }
}

std::size_t compressor_bytes(std::size_t frame_bytes) {
  return bytes_of_compressor(parameters_for(frame_bytes));
}

}  // namespace

std::size_t ScratchCodec::memory_for(std::size_t frame_bytes) const {
  return kContextsBytes +
         std::max(share_for(frame_bytes), compressor_bytes(frame_bytes) + decompressor_bytes());
}

bool ScratchCodec::start(std::span<std::byte> memory, std::size_t frame_bytes) const {
  if (memory.size() < memory_for(frame_bytes)) return false;
  std::byte* rest = memory.data() + kContextsBytes;
  const Contexts contexts{ZSTD_initStaticCCtx(rest + decompressor_bytes(), compressor_bytes(frame_bytes)),
                          ZSTD_initStaticDCtx(rest, decompressor_bytes())};
  if (contexts.compressor == nullptr || contexts.decompressor == nullptr) return false;
  std::memcpy(memory.data(), &contexts, sizeof(Contexts));
  const ZSTD_compressionParameters chosen = parameters_for(frame_bytes);
  const auto set = [&](ZSTD_cParameter name, unsigned value) {
    return ZSTD_isError(ZSTD_CCtx_setParameter(contexts.compressor, name, static_cast<int>(value))) == 0;
  };
  return set(ZSTD_c_windowLog, chosen.windowLog) && set(ZSTD_c_chainLog, chosen.chainLog) &&
         set(ZSTD_c_hashLog, chosen.hashLog) && set(ZSTD_c_searchLog, chosen.searchLog) &&
         set(ZSTD_c_minMatch, chosen.minMatch) && set(ZSTD_c_targetLength, chosen.targetLength) &&
         set(ZSTD_c_strategy, chosen.strategy);
}

std::size_t ScratchCodec::pack_numbers(Words words, std::span<std::byte> into) const {
  const std::size_t size = pack_columns(words, into);
  // A repeat takes nine bits, so it gains nothing in narrow columns.
  const bool narrow = size != 0 && size * 8 < words.size() * 12;
  if (narrow || !waits_for_disk_ || !waits_for_disk_()) return size;
  const std::size_t smaller = pack_repeats(words, size != 0 ? into.first(size) : into);
  return smaller != 0 ? smaller : pack_columns(words, into);
}

// A packed frame opens with a byte for its Method.
std::size_t ScratchCodec::pack(std::span<std::byte> memory, Words words, Content content,
                               std::span<std::byte> into) const {
  if (content == Content::short_lived || words.size() < kLeastWords || into.empty()) return 0;
  const std::span<std::byte> data = into.subspan(1);
  into[0] = static_cast<std::byte>(Method::columns);
  std::size_t size = content == Content::text ? pack_keyed_text(words, data) : pack_numbers(words, data);
  if (size == 0 && content == Content::text) {
    into[0] = static_cast<std::byte>(Method::zstd);
    size = ZSTD_compress2(contexts_in(memory).compressor, data.data(), data.size(), words.data(),
                          words.size_bytes());
  }
  return size == 0 || ZSTD_isError(size) != 0 ? 0 : 1 + size;
}

bool ScratchCodec::unpack(std::span<std::byte> memory, std::span<const std::byte> packed,
                          std::span<Word> into) const {
  if (packed.empty()) return false;
  const std::span<const std::byte> data = packed.subspan(1);
  if (static_cast<Method>(packed[0]) == Method::columns) return unpack_columns(data, into);
  return ZSTD_decompressDCtx(contexts_in(memory).decompressor, into.data(), into.size_bytes(), data.data(),
                             data.size()) == into.size_bytes();
}

}  // namespace rf
