#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/ids.h"

namespace rf {

// Null for success; otherwise the cause, valid until the next call on the same object.
using IoFault = const char*;

// All scratch is one run of bytes: a file, or a region of a card. Only written bytes are read back.
// A short read or write is a fault.
class Storage {
 public:
  [[nodiscard]] virtual IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) = 0;
  [[nodiscard]] virtual IoFault read(std::uint64_t offset, std::span<std::byte> into) = 0;

 protected:
  ~Storage() = default;
};

// What the words of a frame hold, so that a codec can treat them accordingly. Short-lived frames are
// never compressed.
enum class Content : std::uint8_t { numbers, text, short_lived };

// Compresses frames independently, so that all streams share one codec.
class Codec {
 public:
  // The working memory needed for frames of up to `frame_bytes`.
  [[nodiscard]] virtual std::size_t memory_for(std::size_t frame_bytes) const = 0;
  // `memory` is 8-byte aligned and outlives every later call. False turns compression off.
  [[nodiscard]] virtual bool start(std::span<std::byte> memory, std::size_t frame_bytes) = 0;
  // Returns the packed size, or 0 to have the frame stored as it is.
  [[nodiscard]] virtual std::size_t pack(Words words, Content content, std::span<std::byte> into) = 0;
  // False unless `packed` yields exactly `into.size()` words.
  [[nodiscard]] virtual bool unpack(std::span<const std::byte> packed, std::span<Word> into) = 0;

 protected:
  ~Codec() = default;
};

}  // namespace rf
