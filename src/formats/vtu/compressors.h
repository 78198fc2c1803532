#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "stream/byte_spool.h"

// The compressors of VTK's XML files. Each block of an array is compressed by itself.
namespace rf::vtu {

// Some bytes of a stream, such as those of one block.
struct ByteRun {
  // Fills the start of `room`, and returns that part.
  std::span<char> take(std::span<char> room) {
    room = room.first(static_cast<std::size_t>(std::min<std::uint64_t>(room.size(), left)));
    for (char& byte : room) byte = bytes.get();
    left -= room.size();
    return room;
  }

  ByteReader& bytes;
  std::uint64_t left;
};

// Compresses or expands one block after another, with its memory in the arena.
class BlockCoder {
 public:
  virtual void compress(ByteRun plain, ByteWriter& packed) = 0;
  // False unless `packed` is exactly one sound block. It may give up once it has written over `size` bytes.
  [[nodiscard]] virtual bool expand(ByteRun packed, std::uint64_t size, ByteWriter& plain) = 0;

 protected:
  ~BlockCoder() = default;
};

// What is done with a coder while it exists.
class BlockJob {
 public:
  virtual void run(BlockCoder& coder) = 0;

 protected:
  ~BlockJob() = default;
};

template <class Coder>
void with_coder_of(Workspace& workspace, std::uint64_t largest_block, BlockJob& job) {
  Coder coder(workspace, largest_block);
  job.run(coder);
}

struct Compressor {
  // As the attribute `compressor` gives it.
  std::string_view class_name;
  // For messages.
  std::string_view name;
  // No block is written larger than this, where memory grows with the block.
  std::uint64_t largest_written;
  // No block expands to more than so many times its size.
  std::uint64_t greatest_ratio;
  // No block of the job is larger than `largest_block`, when expanded.
  void (*with_coder)(Workspace& workspace, std::uint64_t largest_block, BlockJob& job);
};

// What VTK writes unless it is told otherwise.
inline constexpr std::uint64_t kUsualBlockSize = 32768;

extern const Compressor kZlib;
extern const Compressor kLz4;
extern const Compressor kLzma;

// Fails with an arena that will do, unless a coder can take `bytes` now and leave room for its streams.
inline Status require_room(Workspace& workspace, std::uint64_t bytes, std::string_view purpose) {
  // The header, the packed bytes and the values of an array.
  constexpr std::size_t kStreams = 3;
  // Under a larger cap, the buffers that are held beside the coder are larger too.
  constexpr std::uint64_t kRoomBesideCoder = std::uint64_t{2} << 20;
  if (bytes <= workspace.spare(kStreams)) return workspace.status();
  return workspace.need_arena(bytes + workspace.arena().used() + kRoomBesideCoder, purpose);
}

}  // namespace rf::vtu
