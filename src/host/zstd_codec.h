#pragma once

#include "stream/storage.h"

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace rf {

// Compresses scratch with zstd, wholly within the memory it is given. Scratch mostly sits in the page cache,
// so speed comes before ratio.
//
// Text goes through zstd as it is. Numbers are first split into four planes, one for each byte of a word:
// the low bytes of ids are noise and are copied, while the high ones are small or repeat.
class ZstdCodec final : public Codec {
 public:
  [[nodiscard]] std::size_t memory_for(std::size_t frame_bytes) const override;
  bool start(std::span<std::byte> memory, std::size_t frame_bytes) override;
  std::size_t pack(Words words, Content content, std::span<std::byte> into) override;
  bool unpack(std::span<const std::byte> packed, std::span<Word> into) override;

 private:
  using Bytes = std::span<const std::byte>;

  // Each advances its span of packed bytes, and returns false if that runs out or makes no sense.
  bool pack_plane(Bytes plane, std::span<std::byte>& room);
  bool unpack_plane(Bytes& packed, std::span<std::byte> spare, Bytes& plane);
  bool compress(Bytes bytes, std::span<std::byte>& room);
  bool decompress(Bytes& packed, std::span<std::byte> into);

  ZSTD_CCtx_s* compressor_ = nullptr;
  ZSTD_DCtx_s* decompressor_ = nullptr;
  std::span<std::byte> planes_;
};

}  // namespace rf
