#pragma once

#include <cstdint>
#include <string_view>

#include "formats/files.h"
#include "formats/text/text.h"
#include "mesh/id_set.h"

namespace rf {

// Text files that list ids: the keys, and the nodes to number last.

// Reads the next field as Fields::unsigned_number does, but also takes a whole number that is written as a
// real, as NumPy and MATLAB save them: 3.0 or 3.000e+00. One that may have been rounded, such as 1.235e+05,
// is rejected.
std::uint64_t listed_number(Context& context, Fields& fields, std::string_view what);

// Writes the id of each index on a line of its own.
Status write_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                     const Spool& indices);

// Reads ids parted by blanks, commas or lines, with `#` starting a comment, and gives their indices. An id
// that is not in `set` is rejected with its line; `noun` is "node" or "element".
Status read_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                    std::string_view noun, Spool& indices);

// The ids of such a list as they stand, as an IdLog.
Spool log_id_list(Workspace& workspace, Files& files, std::string_view path);

// The id of one index, for a message: it costs a pass over the set.
std::uint64_t id_of(Workspace& workspace, const IdSet& set, Word index);

}  // namespace rf
