#pragma once

#include <cstdint>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/engine/output.h"

// The arrays of binary formats. Each function takes its bytes from `input`. If the file ends first it is
// rejected, and `what` is named.
namespace rf::binary {

// Empty after a failure.
std::string_view take_whole(Workspace& workspace, Input& input, std::size_t bytes, std::string_view what);

// Where no output is wanted, the bytes are not read, though the last must exist.
void copy_bytes(Workspace& workspace, Input& input, Output& output, std::uint64_t bytes,
                std::string_view what);

}  // namespace rf::binary
