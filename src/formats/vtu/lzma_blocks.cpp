// A block is a whole .xz stream: a header, xz's own blocks, an index and a footer.
//
// Writers declare the dictionary of their preset, up to 64 MiB, however short the data. No match reaches back
// past the start of the data, so the parts of a stream are decoded one by one, with a dictionary cut to size.

#include <lzma.h>

#include <array>

#include "formats/vtu/compressors.h"

namespace rf::vtu {
namespace {

// Higher presets take several times as long, and gain little on short blocks.
constexpr std::uint32_t kPreset = 1;
// The library takes its memory in a dozen leases, and does not count them all.
constexpr std::uint64_t kUncountedBytes = 4096;

using Filters = std::array<lzma_filter, LZMA_FILTERS_MAX + 1>;

class LzmaCoder final : public BlockCoder {
 public:
  LzmaCoder(Workspace& workspace, std::uint64_t largest_block)
      : workspace_(workspace),
        dictionary_(static_cast<std::uint32_t>(
            std::clamp<std::uint64_t>(largest_block, LZMA_DICT_SIZE_MIN, UINT32_MAX))),
        allocator_{.alloc = lease, .free = release, .opaque = &workspace} {
    stream_.allocator = &allocator_;
  }
  ~LzmaCoder() {
    lzma_end(&stream_);
    lzma_index_hash_end(index_, &allocator_);
  }
  LzmaCoder(const LzmaCoder&) = delete;
  LzmaCoder& operator=(const LzmaCoder&) = delete;

  void compress(ByteRun plain, ByteWriter& packed) override {
    lzma_options_lzma options{};
    lzma_lzma_preset(&options, kPreset);
    options.dict_size = dictionary_;
    const Filters filters{{{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, nullptr}}};
    if (!make_room(lzma_raw_encoder_memusage(filters.data()), "compressing with LZMA")) return;
    lzma_ret state = lzma_stream_encoder(&stream_, filters.data(), LZMA_CHECK_CRC32);
    while (state == LZMA_OK && workspace_.ok()) state = step(plain, packed);
    if (state != LZMA_STREAM_END) (void)workspace_.fail(Code::io_fault, "LZMA cannot compress");
  }

  bool expand(ByteRun packed, std::uint64_t size, ByteWriter& plain) override {
    const std::uint64_t end = plain.size() + size;
    lzma_stream_flags header{};
    lzma_index_hash* const index = lzma_index_hash_init(index_, &allocator_);
    if (index == nullptr) return false;
    index_ = index;
    if (!read_part(packed, LZMA_STREAM_HEADER_SIZE) ||
        lzma_stream_header_decode(&header, part_.data()) != LZMA_OK)
      return false;
    // A zero in place of a block's header opens the index.
    while (refill(packed) && *stream_.next_in != 0) {
      if (!expand_xz_block(packed, header.check, end, plain)) return false;
    }
    lzma_stream_flags footer{};
    return check_index(packed) && read_part(packed, LZMA_STREAM_HEADER_SIZE) &&
           lzma_stream_footer_decode(&footer, part_.data()) == LZMA_OK &&
           lzma_stream_flags_compare(&header, &footer) == LZMA_OK && !refill(packed);
  }

 private:
  static void* lease(void* opaque, std::size_t count, std::size_t size) {
    auto& owner = *static_cast<Workspace*>(opaque);
    void* memory = owner.arena().acquire(count * size);
    if (memory == nullptr) (void)owner.out_of_memory(std::uint64_t{count} * size, "LZMA");
    return memory;
  }
  static void release(void* opaque, void* memory) {
    if (memory != nullptr) static_cast<Workspace*>(opaque)->arena().release(memory);
  }

  // The library keeps its memory from one block to the next, unless the need changes.
  bool make_room(std::uint64_t bytes, std::string_view purpose) {
    if (std::exchange(held_bytes_, bytes) == bytes) return workspace_.ok();
    lzma_end(&stream_);
    return require_room(workspace_, bytes + kUncountedBytes, purpose).ok();
  }

  // False if no input is left.
  bool refill(ByteRun& source) {
    if (stream_.avail_in == 0) {
      stream_.next_in = reinterpret_cast<const std::uint8_t*>(in_.data());
      stream_.avail_in = source.take(in_).size();
    }
    return stream_.avail_in != 0 && workspace_.ok();
  }

  lzma_ret step(ByteRun& source, ByteWriter& result) {
    refill(source);
    stream_.next_out = reinterpret_cast<std::uint8_t*>(out_.data());
    stream_.avail_out = out_.size();
    const lzma_ret state = lzma_code(&stream_, source.left == 0 ? LZMA_FINISH : LZMA_RUN);
    result.write({out_.data(), out_.size() - stream_.avail_out});
    return state;
  }

  // Reads a header or a footer into `part_`.
  bool read_part(ByteRun& source, std::size_t size) {
    for (std::size_t at = 0; at < size; ++at, --stream_.avail_in) {
      if (!refill(source)) return false;
      part_[at] = *stream_.next_in++;
    }
    return true;
  }

  bool expand_xz_block(ByteRun& packed, lzma_check check, std::uint64_t end, ByteWriter& plain) {
    Filters filters{};
    lzma_block block{};
    block.header_size = lzma_block_header_size_decode(*stream_.next_in);
    block.check = check;
    block.filters = filters.data();
    if (!read_part(packed, block.header_size) ||
        lzma_block_header_decode(&block, &allocator_, part_.data()) != LZMA_OK)
      return false;
    lzma_ret state = fit_dictionary(filters) ? lzma_block_decoder(&stream_, &block) : LZMA_OPTIONS_ERROR;
    for (const lzma_filter& filter : filters) release(&workspace_, filter.options);
    while (state == LZMA_OK && plain.size() <= end && workspace_.ok()) state = step(packed, plain);
    return state == LZMA_STREAM_END && lzma_index_hash_append(index_, lzma_block_unpadded_size(&block),
                                                              block.uncompressed_size) == LZMA_OK;
  }

  bool fit_dictionary(Filters& filters) {
    for (const lzma_filter& filter : filters) {
      if (filter.id != LZMA_FILTER_LZMA2) continue;
      std::uint32_t& size = static_cast<lzma_options_lzma*>(filter.options)->dict_size;
      size = std::min(size, dictionary_);
    }
    const std::uint64_t bytes = lzma_raw_decoder_memusage(filters.data());
    return bytes != UINT64_MAX && make_room(bytes, "an LZMA dictionary");
  }

  bool check_index(ByteRun& packed) {
    lzma_ret state = LZMA_OK;
    while (state == LZMA_OK && refill(packed)) {
      std::size_t used = 0;
      state = lzma_index_hash_decode(index_, stream_.next_in, &used, stream_.avail_in);
      stream_.next_in += used;
      stream_.avail_in -= used;
    }
    return state == LZMA_STREAM_END;
  }

  Workspace& workspace_;
  std::uint32_t dictionary_;
  lzma_allocator allocator_;
  lzma_stream stream_{};
  lzma_index_hash* index_ = nullptr;
  std::uint64_t held_bytes_ = 0;
  std::array<std::uint8_t, LZMA_BLOCK_HEADER_SIZE_MAX> part_{};
  std::array<char, 1024> in_{};
  std::array<char, 4096> out_{};
};

}  // namespace

const Compressor kLzma{.class_name = "vtkLZMADataCompressor",
                       .name = "LZMA",
                       .largest_written = kUsualBlockSize,
                       // A chunk of LZMA2 gives 2 MiB at most, and takes over 8 bytes.
                       .greatest_ratio = std::uint64_t{1} << 18,
                       .with_coder = with_coder_of<LzmaCoder>};

}  // namespace rf::vtu
