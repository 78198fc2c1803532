#pragma once

#include <concepts>
#include <cstddef>

#include "base/ids.h"

namespace rf {

// A run of words, stored after one word that gives its length. A view that a stream hands out is valid
// until the stream's next call.
using Record = Words;

// A record is put together from parts, each a word or a span of words. Only a true Word is a part, so that
// no wider value is cut short unnoticed.
constexpr std::size_t part_size(std::same_as<Word> auto /*word*/) { return 1; }
constexpr std::size_t part_size(Words words) { return words.size(); }

inline Word* copy_part(Word* to, std::same_as<Word> auto word) {
  *to = word;
  return to + 1;
}

inline Word* copy_part(Word* to, Words words) {
  // Most parts are a few words long, where a loop beats a call.
  for (const Word word : words) *to++ = word;
  return to;
}

// Stores the length and the parts, and returns the end.
template <class... Parts>
Word* store_record(Word* to, std::size_t length, const Parts&... parts) {
  *to++ = static_cast<Word>(length);
  ((to = copy_part(to, parts)), ...);
  return to;
}

inline Record record_at(const Word* stored) { return {stored + 1, *stored}; }

}  // namespace rf
