// A block is one of LZ4's, without a frame. The library codes it only whole.

#include <lz4.h>

#include "formats/vtu/compressors.h"

namespace rf::vtu {
namespace {

class Lz4Coder final : public BlockCoder {
 public:
  Lz4Coder(Workspace& workspace, std::uint64_t largest_block)
      : workspace_(workspace),
        // A larger block is damaged, and `expand` says so.
        plain_bytes_(largest_block <= LZ4_MAX_INPUT_SIZE ? static_cast<int>(largest_block) : 0),
        packed_bytes_(LZ4_compressBound(plain_bytes_)) {
    const std::uint64_t bytes =
        static_cast<std::uint64_t>(plain_bytes_) + static_cast<std::uint64_t>(packed_bytes_);
    const auto purpose = FixedText<63>().append("an LZ4 block of ", largest_block >> 10, " KiB");
    if (require_room(workspace, bytes + Arena::kLeaseOverhead, purpose.view()).ok())
      room_ = Buffer<char>(workspace, bytes, purpose.view());
  }

  void compress(ByteRun plain, ByteWriter& packed) override {
    if (!workspace_.ok() || !state_.grow(workspace_, 1, "LZ4")) return;
    const std::span<const char> source = plain.take(plain_room());
    const int size = LZ4_compress_fast_extState(state_.data(), source.data(), packed_room().data(),
                                                static_cast<int>(source.size()), packed_bytes_, 1);
    if (size <= 0) (void)workspace_.fail(Code::io_fault, "LZ4 cannot compress");
    if (size > 0) packed.write({packed_room().data(), static_cast<std::size_t>(size)});
  }

  bool expand(ByteRun packed, std::uint64_t /*size*/, ByteWriter& plain) override {
    if (!workspace_.ok() || packed.left > packed_room().size()) return false;
    const std::span<const char> source = packed.take(packed_room());
    const int size =
        LZ4_decompress_safe(source.data(), room_.data(), static_cast<int>(source.size()), plain_bytes_);
    if (size > 0) plain.write({room_.data(), static_cast<std::size_t>(size)});
    return size >= 0;
  }

 private:
  std::span<char> plain_room() { return room_.first(static_cast<std::size_t>(plain_bytes_)); }
  std::span<char> packed_room() { return {room_.data() + plain_bytes_, room_.end()}; }

  Workspace& workspace_;
  int plain_bytes_;
  int packed_bytes_;
  Buffer<char> room_;
  Buffer<LZ4_stream_t> state_;
};

}  // namespace

const Compressor kLz4{.class_name = "vtkLZ4DataCompressor",
                      .name = "LZ4",
                      .largest_written = kUsualBlockSize,
                      // Each further byte of a match's length adds 255 at most.
                      .greatest_ratio = 255,
                      .with_coder = with_coder_of<Lz4Coder>};

}  // namespace rf::vtu
