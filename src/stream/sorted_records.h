#pragma once

#include <cstddef>
#include <utility>

#include "stream/sorter.h"

namespace rf {

// The same records in ascending order of key. The sort takes the spare memory divided by `memory_divisor`.
inline Spool sorted_records(Workspace& workspace, Spool records, KeyWords key_words,
                            std::size_t memory_divisor = 1) {
  Reader reader(workspace, std::move(records));
  Sorter sorter(workspace, workspace.spare() / memory_divisor, key_words);
  for (Record record; reader.next(record);) sorter.put(record);
  return sorter.to_spool();
}

}  // namespace rf
