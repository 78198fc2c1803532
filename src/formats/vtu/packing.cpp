// Between the values of the binary arrays and the header and bytes that a file stores for them.

#include <algorithm>
#include <array>

#include "formats/text/byte_order.h"
#include "formats/vtu/binary.h"
#include "formats/vtu/compressors.h"

namespace rf::vtu {
namespace {

struct Block {
  std::uint64_t number = 0;
  std::uint64_t size = 0;
  std::uint64_t packed_size = 0;
};

// The header of a compressed array is the number of blocks, their size, the size of the last, and then the
// compressed size of each. `visit` returns false if a block is damaged.
template <class Visit>
void each_block(Workspace& workspace, const Framing& framing, Array& array, Visit visit) {
  if (array.header.size == 0) return;
  ByteReader header(workspace, array.header);
  const auto field = [&] {
    std::array<char, sizeof(std::uint64_t)> room{};
    return integer_in({room.data(), ByteRun{header, framing.header_width}.take(room).size()},
                      framing.big_endian);
  };
  const std::uint64_t count = field();
  array.block_size = field();
  // 0 stands for a full block.
  const std::uint64_t last_size = field();
  for (std::uint64_t number = 1; number <= count && workspace.ok(); ++number) {
    if (visit(Block{number, number == count && last_size != 0 ? last_size : array.block_size, field()}))
      continue;
    (void)reject(workspace, array, "is damaged in ", framing.compressor->name, " block ", number, " of ",
                 count);
  }
}

// Calls `visit(coder, array)` for each array of the document, with a coder for blocks of up to `largest`
// bytes.
template <class Visit>
void code_arrays(Workspace& workspace, Document& document, std::uint64_t largest, Visit visit) {
  struct Job final : BlockJob {
    Job(Document& whole, Visit given) : arrays(whole.arrays()), call(given) {}
    void run(BlockCoder& coder) override {
      for (Array& array : arrays) call(coder, array);
    }

    std::span<Array> arrays;
    Visit call;
  } job(document, visit);
  document.framing.compressor->with_coder(workspace, largest, job);
}

Bytes expanded_values(Workspace& workspace, const Framing& framing, BlockCoder& coder, Array& array) {
  ByteWriter values(workspace);
  ByteReader packed(workspace, array.values);
  each_block(workspace, framing, array, [&](const Block& block) {
    const std::uint64_t end = values.size() + block.size;
    return coder.expand({packed, block.packed_size}, block.size, values) && values.size() == end;
  });
  return values.finish();
}

void put_field(ByteWriter& header, const Framing& framing, std::uint64_t value) {
  header.put_integer(value, framing.header_width, framing.big_endian);
}

std::uint64_t block_size_to_write(const Compressor& compressor, const Array& array) {
  return array.block_size != 0 ? std::min(array.block_size, compressor.largest_written) : kUsualBlockSize;
}

void compress_values(Workspace& workspace, const Framing& framing, BlockCoder& coder, Array& array) {
  const std::uint64_t size = array.values.size;
  const std::uint64_t block_size = block_size_to_write(*framing.compressor, array);
  ByteWriter header(workspace);
  put_field(header, framing, size / block_size + (size % block_size != 0 ? 1 : 0));
  put_field(header, framing, block_size);
  // VTK writes 0 for a full last block, but takes its true size too, which is all that some readers do.
  put_field(header, framing, size == 0 ? 0 : (size - 1) % block_size + 1);
  ByteWriter blocks(workspace);
  for (ByteReader values(workspace, array.values); !values.done();) {
    const std::uint64_t start = blocks.size();
    coder.compress({values, std::min(block_size, size - values.passed())}, blocks);
    put_field(header, framing, blocks.size() - start);
  }
  array.values = blocks.finish();
  array.header = header.finish();
}

}  // namespace

Status unpack(Workspace& workspace, Document& document) {
  if (const Compressor* compressor = document.framing.compressor) {
    std::uint64_t largest = 0;
    for (Array& array : document.arrays()) {
      // A damaged size must not pass for a want of memory.
      each_block(workspace, document.framing, array, [&](const Block& block) {
        largest = std::max(largest, block.size);
        return block.size / compressor->greatest_ratio <= block.packed_size;
      });
    }
    RF_TRY(workspace.status());
    code_arrays(workspace, document, largest, [&](BlockCoder& coder, Array& array) {
      if (array.header.size != 0 && workspace.ok())
        array.values = expanded_values(workspace, document.framing, coder, array);
      array.header = {};
    });
  }
  for (const Array& array : document.arrays()) {
    if (!array.is_text() && array.values.size % array.width != 0)
      return reject(workspace, array, "ends in the middle of a value");
  }
  return workspace.status();
}

Status pack(Workspace& workspace, Document& document) {
  const Compressor* compressor = document.framing.compressor;
  std::uint64_t largest = 0;
  for (Array& array : document.arrays()) {
    if (array.is_text()) continue;
    if (compressor != nullptr) {
      largest = std::max(largest, std::min(array.values.size, block_size_to_write(*compressor, array)));
      continue;
    }
    ByteWriter header(workspace);
    put_field(header, document.framing, array.values.size);
    array.header = header.finish();
  }
  if (compressor == nullptr) return workspace.status();
  code_arrays(workspace, document, largest, [&](BlockCoder& coder, Array& array) {
    if (!array.is_text() && workspace.ok()) compress_values(workspace, document.framing, coder, array);
  });
  return workspace.status();
}

}  // namespace rf::vtu
