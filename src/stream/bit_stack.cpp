#include "stream/bit_stack.h"

#include <algorithm>
#include <bit>

namespace rf {
namespace {

Word mirrored(Word word) {
  word = (word & 0x55555555U) << 1 | (word >> 1 & 0x55555555U);
  word = (word & 0x33333333U) << 2 | (word >> 2 & 0x33333333U);
  return __builtin_bswap32((word & 0x0F0F0F0FU) << 4 | (word >> 4 & 0x0F0F0F0FU));
}

// The leading 1 stays in front. There is a bit behind it.
Word reversed_behind_lead(Word bits) {
  const auto count = static_cast<unsigned>(std::bit_width(bits)) - 1;
  return Word{1} << count | mirrored(bits) >> (32 - count);
}

}  // namespace

Spool reversed_bits(Workspace& workspace, const Spool& bits) {
  BackwardReader reader(workspace, bits);
  Writer writer(workspace, Content::short_lived);
  std::array<Word, BitWriter::kRecordWords> words{};
  for (Record record; reader.next(record);) {
    std::transform(record.rbegin(), record.rend(), words.begin(), reversed_behind_lead);
    writer.put(Words(words).first(record.size()));
  }
  return writer.finish();
}

}  // namespace rf
