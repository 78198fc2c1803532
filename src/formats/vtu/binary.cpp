#include "formats/vtu/binary.h"

#include <zlib.h>

#include <array>

#include "formats/base64.h"
#include "formats/byte_order.h"
#include "formats/text.h"

namespace rf::vtu {
namespace {

constexpr std::uint8_t kNoDigit = 64;
constexpr auto kDigitValues = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(kNoDigit);
  for (std::uint8_t value = 0; value < kNoDigit; ++value)
    values[static_cast<unsigned char>(kBase64Digits[value])] = value;
  return values;
}();
constexpr std::size_t kChunk = 1024;
constexpr std::uint64_t kUsualBlockSize = 32768;
// Higher levels take several times as long on arrays of indices, and gain little.
constexpr int kCompressionLevel = 4;

// The bytes of one array. It never reads past the last one asked for.
class Source {
 public:
  Source(Workspace& workspace, Input& input, bool base64, const Array& array)
      : workspace_(workspace), input_(input), base64_(base64), array_(array) {}

  // Exactly `count` bytes, which is at most kChunk, or else the file is rejected.
  std::string_view take(std::size_t count) {
    const std::string_view bytes = base64_ ? decode(count) : input_.take(count);
    if (bytes.size() < count)
      (void)reject(workspace_, array_, "ends before the length that its header gives");
    return bytes;
  }
  // Calls `use` with the next `count` bytes, a chunk at a time.
  template <class Use>
  void pass(std::uint64_t count, Use use) {
    while (count != 0 && workspace_.ok()) {
      const std::string_view bytes = take(static_cast<std::size_t>(std::min<std::uint64_t>(count, kChunk)));
      count -= bytes.size();
      use(bytes);
    }
  }

 private:
  // Padding may come anywhere, since writers differ on whether the header is encoded by itself.
  std::string_view decode(std::size_t count) {
    std::copy(decoded_.data() + given_, decoded_.data() + size_, decoded_.data());
    size_ -= given_;
    for (bool more = true; more && (size_ < count || letters_ != 0);) {
      const std::string_view text = input_.peek(kChunk);
      std::size_t at = 0;
      while (at < text.size() && (size_ < count || letters_ != 0) && (more = add(text[at]))) ++at;
      input_.skip_text(at);
      if (text.empty()) break;
    }
    given_ = std::min(count, size_);
    return {decoded_.data(), given_};
  }
  bool add(char letter) {
    const std::uint8_t digit = kDigitValues[static_cast<unsigned char>(letter)];
    if (digit == kNoDigit || padding_ != 0) {
      if (is_blank(letter)) return true;
      if (letter == '<') return false;
      if (letter != '=' || letters_ < 2) {
        return reject(workspace_, array_, "holds ", excerpt({&letter, 1}).view(), " in its base64 text").ok();
      }
      ++padding_;
    }
    group_ = group_ << 6 | digit % kNoDigit;
    if (++letters_ < 4) return true;
    for (unsigned at = 0; at + padding_ < 3; ++at)
      decoded_[size_++] = static_cast<char>(group_ >> (16 - 8 * at));
    letters_ = padding_ = 0;
    return true;
  }

  Workspace& workspace_;
  Input& input_;
  bool base64_;
  const Array& array_;
  std::array<char, kChunk + 3> decoded_{};
  std::size_t size_ = 0;
  std::size_t given_ = 0;
  Word group_ = 0;
  unsigned letters_ = 0;
  unsigned padding_ = 0;
};

// Compresses or expands one block after another, with its memory in the arena.
class Zlib {
 public:
  enum class Direction : std::uint8_t { compress, expand };

  Zlib(Workspace& workspace, Direction direction) : compresses_(direction == Direction::compress) {
    stream_.opaque = &workspace;
    stream_.zalloc = [](void* opaque, uInt count, uInt size) {
      auto& owner = *static_cast<Workspace*>(opaque);
      void* lease = owner.arena().acquire(std::size_t{count} * size);
      if (lease == nullptr) (void)owner.out_of_memory(std::uint64_t{count} * size, "zlib");
      return lease;
    };
    stream_.zfree = [](void* opaque, void* lease) {
      static_cast<Workspace*>(opaque)->arena().release(lease);
    };
    state_ = compresses_ ? deflateInit(&stream_, kCompressionLevel) : inflateInit(&stream_);
    if (state_ != Z_OK) (void)workspace.fail(Code::io_fault, "zlib cannot start");
  }
  ~Zlib() { compresses_ ? deflateEnd(&stream_) : inflateEnd(&stream_); }
  Zlib(const Zlib&) = delete;
  Zlib& operator=(const Zlib&) = delete;

  void feed(std::string_view bytes, bool last, ByteWriter& result) {
    // zlib only reads through this pointer.
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));  // NOLINT(*-const-cast)
    stream_.avail_in = static_cast<uInt>(bytes.size());
    for (bool more = true; more && (state_ == Z_OK || state_ == Z_BUF_ERROR); more = stream_.avail_out == 0) {
      stream_.next_out = reinterpret_cast<Bytef*>(chunk_.data());
      stream_.avail_out = static_cast<uInt>(chunk_.size());
      state_ = compresses_ ? deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH) : inflate(&stream_, Z_NO_FLUSH);
      result.write({chunk_.data(), chunk_.size() - stream_.avail_out});
    }
  }
  // False unless the block was whole.
  bool end_block() {
    const bool whole = state_ == Z_STREAM_END && stream_.avail_in == 0;
    state_ = compresses_ ? deflateReset(&stream_) : inflateReset(&stream_);
    return whole;
  }

 private:
  bool compresses_;
  z_stream stream_{};
  int state_ = Z_OK;
  std::array<char, 4 * kChunk> chunk_{};
};

}  // namespace

Status read_binary(Workspace& workspace, Input& input, const Framing& framing, bool base64, Array& array) {
  Source source(workspace, input, base64, array);
  const auto field = [&] { return integer_in(source.take(framing.header_width), framing.big_endian); };
  ByteWriter values(workspace);
  if (!framing.compressed) {
    source.pass(field(), [&](std::string_view bytes) { values.write(bytes); });
  } else {
    const std::uint64_t blocks = field();
    array.block_size = field();
    // 0 stands for a full block.
    const std::uint64_t last_size = field();
    Writer size_list(workspace);
    for (std::uint64_t block = 0; block < blocks && workspace.ok(); ++block) size_list.push64(field());
    Reader sizes(workspace, size_list.finish());
    Zlib zlib(workspace, Zlib::Direction::expand);
    for (std::uint64_t block = 1; block <= blocks && workspace.ok(); ++block) {
      const std::uint64_t end =
          values.size() + (block == blocks && last_size != 0 ? last_size : array.block_size);
      source.pass(sizes.pop64(), [&](std::string_view bytes) {
        if (values.size() <= end) zlib.feed(bytes, false, values);
      });
      if (!zlib.end_block() || values.size() != end) {
        return reject(workspace, array, "is damaged in zlib block ", block, " of ", blocks);
      }
    }
  }
  array.values = values.finish();
  if (array.values.size % array.width != 0) return reject(workspace, array, "ends in the middle of a value");
  return workspace.status();
}

Status pack(Workspace& workspace, const Framing& framing, Array& array) {
  ByteWriter header(workspace);
  const auto field = [&](std::uint64_t value) {
    header.put_integer(value, framing.header_width, framing.big_endian);
  };
  const std::uint64_t size = array.values.size;
  if (!framing.compressed) {
    field(size);
  } else {
    const std::uint64_t block_size = array.block_size != 0 ? array.block_size : kUsualBlockSize;
    field(size / block_size + (size % block_size != 0 ? 1 : 0));
    field(block_size);
    // VTK writes 0 for a full last block, but takes its true size too, which is all that some readers do.
    field(size == 0 ? 0 : (size - 1) % block_size + 1);
    ByteWriter blocks(workspace);
    Zlib zlib(workspace, Zlib::Direction::compress);
    std::array<char, kChunk> chunk{};
    for (ByteReader values(workspace, array.values); !values.done();) {
      const std::uint64_t start = blocks.size();
      for (std::uint64_t left = std::min(block_size, size - values.passed()); left != 0 && workspace.ok();) {
        std::size_t count = 0;
        for (; count < chunk.size() && left != 0; --left) chunk[count++] = values.get();
        zlib.feed({chunk.data(), count}, left == 0, blocks);
      }
      if (!zlib.end_block())
        return workspace.fail(Code::io_fault, "zlib cannot compress ", array.name.view());
      field(blocks.size() - start);
    }
    array.values = blocks.finish();
  }
  array.header = header.finish();
  return workspace.status();
}

std::uint64_t stored_size(const Framing& framing, bool base64, const Array& array) {
  if (!base64) return array.header.size + array.values.size;
  return framing.compressed ? base64_size(array.header.size) + base64_size(array.values.size)
                            : base64_size(array.header.size + array.values.size);
}

void write_binary(Workspace& workspace, const Framing& framing, bool base64, const Array& array,
                  Output& output) {
  Base64Writer encoder(output);
  for (const Bytes* part : {&array.header, &array.values}) {
    for (ByteReader bytes(workspace, *part); !bytes.done();) {
      const char byte = bytes.get();
      base64 ? encoder.put(byte) : output.write({&byte, 1});
    }
    if (framing.compressed) encoder.finish();
  }
  encoder.finish();
}

}  // namespace rf::vtu
