#pragma once

#include <cstdint>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/engine/output.h"
#include "stream/spool.h"

// For binary formats whose arrays go by the position of a node or an element. A walk asks the IdMap once for
// each position and keeps the answers, a word each, so that any number of arrays can follow them.
//
// Each function takes its bytes from `input`. If the file ends first it is rejected, and `what` is named.
namespace rf::binary {

// Empty after a failure.
std::string_view take_whole(Workspace& workspace, Input& input, std::size_t bytes, std::string_view what);

// Where no output is wanted, the bytes are not read, though the last must exist.
void copy_bytes(Workspace& workspace, Input& input, Output& output, std::uint64_t bytes,
                std::string_view what);

// Moves a row of `row_bytes` for each of `answers`, so that the rows stand in the order of those.
void move_rows(Workspace& workspace, Input& input, Output& output, const Spool& answers,
               std::uint64_t row_bytes, std::string_view what);

}  // namespace rf::binary
