#pragma once

#include <functional>
#include <utility>

#include "stream/storage.h"

namespace rf {

// Compresses scratch wholly within the memory it is given: numbers and records of decimal text by packing
// their columns, and other text with zstd. Speed comes before ratio.
class ScratchCodec final : public Codec {
 public:
  ScratchCodec() = default;
  // While `waits_for_disk` holds, ratio comes before speed. Any thread may call it.
  explicit ScratchCodec(std::function<bool()> waits_for_disk) : waits_for_disk_(std::move(waits_for_disk)) {}

  [[nodiscard]] std::size_t memory_for(std::size_t frame_bytes) const override;
  bool start(std::span<std::byte> memory, std::size_t frame_bytes) const override;
  std::size_t pack(std::span<std::byte> memory, Words words, Content content,
                   std::span<std::byte> into) const override;
  bool unpack(std::span<std::byte> memory, std::span<const std::byte> packed,
              std::span<Word> into) const override;

 private:
  [[nodiscard]] std::size_t pack_numbers(Words words, std::span<std::byte> into) const;

  std::function<bool()> waits_for_disk_;
};

}  // namespace rf
