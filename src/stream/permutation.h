#pragma once

#include "stream/spool.h"

namespace rf {

// Operations on spools of bare words, read as arrays. Each uses all the spare memory.

// 0, 1, ..., count - 1, which is its own inverse.
Spool identity(Workspace& workspace, Word count);

bool is_identity(Workspace& workspace, const Spool& words);

// The array of `count` words whose word `listed[i]` is i. The others are 0.
Spool places_in(Workspace& workspace, const Spool& listed, Word count);

inline InversePermutation inverse(Workspace& workspace, const Permutation& key) {
  return places_in(workspace, key, low_word(key.words()));
}

inline Permutation inverse(Workspace& workspace, const InversePermutation& places) {
  return places_in(workspace, places, low_word(places.words()));
}

// The same words from last to first.
Spool reversed_words(Workspace& workspace, const Spool& words);

// The array whose word i is `table[keys[i]]`.
Spool look_up(Workspace& workspace, const Spool& keys, const Spool& table);

// The records in ascending order of `keys`, which has a word for each in turn. Equal keys keep their order.
Spool sorted_by(Workspace& workspace, Reader& records, Reader& keys);

}  // namespace rf
