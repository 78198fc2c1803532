// A block is a zlib stream.

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <limits>

#include "formats/engine/zlib_memory.h"
#include "formats/vtu/compressors.h"

namespace rf::vtu {
namespace {

// Higher levels take several times as long on arrays of indices, and gain little.
constexpr int kLevel = 4;

class ZlibCoder final : public BlockCoder {
 public:
  ZlibCoder(Workspace& workspace, std::uint64_t /*largest_block*/) : workspace_(workspace) {
    lease_from(workspace, stream_);
  }
  ~ZlibCoder() {
    if (end_ != nullptr) end_(&stream_);
  }
  ZlibCoder(const ZlibCoder&) = delete;
  ZlibCoder& operator=(const ZlibCoder&) = delete;

  void compress(ByteRun plain, ByteWriter& packed) override {
    int state = end_ != nullptr ? deflateReset(&stream_) : deflateInit(&stream_, kLevel);
    end_ = deflateEnd;
    while (state == Z_OK && workspace_.ok()) state = step(deflate, Z_FINISH, plain, packed);
    if (state != Z_STREAM_END) (void)workspace_.fail(Code::io_fault, "zlib cannot compress: ", zError(state));
  }

  bool expand(ByteRun packed, std::uint64_t size, ByteWriter& plain) override {
    int state = end_ != nullptr ? inflateReset(&stream_) : inflateInit(&stream_);
    end_ = inflateEnd;
    for (const std::uint64_t start = plain.size();
         state == Z_OK && plain.size() - start <= size && workspace_.ok();) {
      state = step(inflate, Z_NO_FLUSH, packed, plain);
    }
    return state == Z_STREAM_END && stream_.avail_in == 0 && packed.left == 0;
  }

 private:
  int step(int (*code)(z_streamp, int), int last_flush, ByteRun& source, ByteWriter& result) {
    if (stream_.avail_in == 0) {
      stream_.next_in = reinterpret_cast<const Bytef*>(in_.data());
      stream_.avail_in = static_cast<uInt>(source.take(in_).size());
    }
    stream_.next_out = reinterpret_cast<Bytef*>(out_.data());
    stream_.avail_out = static_cast<uInt>(out_.size());
    const int state = code(&stream_, source.left == 0 ? last_flush : Z_NO_FLUSH);
    result.write({out_.data(), out_.size() - stream_.avail_out});
    return state;
  }

  Workspace& workspace_;
  z_stream stream_{};
  // Null until the first block has settled the direction.
  int (*end_)(z_streamp) = nullptr;
  std::array<char, 1024> in_{};
  std::array<char, 4096> out_{};
};

}  // namespace

const Compressor kZlib{.class_name = "vtkZLibDataCompressor",
                       .name = "zlib",
                       .largest_written = std::numeric_limits<std::uint64_t>::max(),
                       // A match of 258 bytes takes two bits at least.
                       .greatest_ratio = 1032,
                       .with_coder = with_coder_of<ZlibCoder>};

}  // namespace rf::vtu
