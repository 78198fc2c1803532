#pragma once

#include <cstddef>
#include <span>

#include "base/ids.h"

namespace rf {

// Packs words as tables, column by column, each column in as few bits as its values differ by. Records of
// one length form a table by themselves, and so do the first fields of records that differ in length. Any
// words are taken; only the ratio depends on their layout.
//
// Returns the packed size, or 0 if it would exceed `into`.
[[nodiscard]] std::size_t pack_columns(Words words, std::span<std::byte> into);
// Likewise for records that hold a key of two words and then decimal text, padded to whole words. Also
// returns 0 if the words are anything else.
[[nodiscard]] std::size_t pack_keyed_text(Words words, std::span<std::byte> into);
// Likewise for records whose words often repeat a recent one, as the nodes of neighbouring elements do. It is
// several times slower. Also returns 0 if the words are not records.
[[nodiscard]] std::size_t pack_repeats(Words words, std::span<std::byte> into);
// Undoes any of them. False unless `packed` yields exactly `into.size()` words.
[[nodiscard]] bool unpack_columns(std::span<const std::byte> packed, std::span<Word> into);

}  // namespace rf
