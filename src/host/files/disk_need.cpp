#include "host/files/disk_need.h"

#include <algorithm>

namespace rf {
namespace {

// The peak of scratch for shuffled grids, with a margin for the wider ids of a very large mesh.
// `tools/bench --scale` gives it in bytes an element, and a triangle has five words.
constexpr std::uint64_t kScratchBytesAWord = 13;
// The same where the arena has no room for the codec.
constexpr std::uint64_t kPlainScratchBytesAWord = 24;
// Stands in until the mesh is read. It is that of a text file with coordinates, and on the low side for the
// other formats, so that the first guess raises no alarm that the second would not.
constexpr std::uint64_t kInputBytesAWord = 10;
// A file of nothing but connectivity takes this much. It counts where the file that is named is only a part
// of the mesh.
constexpr std::uint64_t kBareBytesAWord = 4;
// What gzip or zstd make of the text of a mesh.
constexpr std::uint64_t kCompressionRatio = 2;
// A rewritten file can shrink only by its ids, at the most from 20 digits to the five of a mesh that is large
// enough to matter.
constexpr std::uint64_t kMostShrinkage = 4;

}  // namespace

DiskNeed estimate_disk_need(const JobSize& size) {
  const std::uint64_t words =
      size.record_words != 0 ? size.record_words : size.input_bytes / kInputBytesAWord;
  DiskNeed need{words * (size.scratch_is_compressed ? kScratchBytesAWord : kPlainScratchBytesAWord)};
  const std::uint64_t packed_file = words * kInputBytesAWord / kCompressionRatio;
  if (size.input_is_staged) need.likely_scratch += packed_file;
  if (!size.has_output) return need;
  if (size.output_is_staged) {
    need.likely_scratch += packed_file;
    need.likely_output = packed_file;
  } else if (size.output_mirrors_input && !size.input_is_staged) {
    need.likely_output = std::max(size.input_bytes, words * kBareBytesAWord);
    need.least_output = size.input_bytes / kMostShrinkage;
  } else {
    need.likely_output = words * kInputBytesAWord;
  }
  return need;
}

}  // namespace rf
