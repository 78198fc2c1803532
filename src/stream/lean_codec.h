#pragma once

#include "stream/storage.h"

namespace rf {

// A codec for a microcontroller: a kilobyte of code and a quarter of one in memory, and frames as short as a
// sector. It spends time freely, since a card is slower still, and so it packs short-lived frames too.
class LeanCodec final : public Codec {
 public:
  [[nodiscard]] std::size_t memory_for(std::size_t frame_bytes) const override;
  [[nodiscard]] bool start(std::span<std::byte> memory, std::size_t frame_bytes) const override;
  [[nodiscard]] std::size_t pack(std::span<std::byte> memory, Words words, Content content,
                                 std::span<std::byte> into) const override;
  [[nodiscard]] bool unpack(std::span<std::byte> memory, std::span<const std::byte> packed,
                            std::span<Word> into) const override;
};

}  // namespace rf
