#pragma once

#include "stream/spool.h"

namespace rf {

// Operations on spools of bare words, read as arrays. Each uses all the spare memory.

// 0, 1, ..., count - 1.
Spool identity(Workspace& workspace, Word count);

// The array of `count` words whose word `listed[i]` is i. The others are 0.
Spool places_in(Workspace& workspace, const Spool& listed, Word count);

inline Spool inverse(Workspace& workspace, const Spool& permutation) {
  return places_in(workspace, permutation, low_word(permutation.words()));
}

// The same words from last to first.
Spool reversed_words(Workspace& workspace, const Spool& words);

// The array whose word i is `table[keys[i]]`.
Spool look_up(Workspace& workspace, const Spool& keys, const Spool& table);

// The records in ascending order of `keys`, which has a word for each in turn. Equal keys keep their order.
Spool sorted_by(Workspace& workspace, Reader& records, Reader& keys);

}  // namespace rf
