#pragma once

#include <cstdint>

#include "formats/engine/input.h"
#include "formats/vtu/document.h"

// A binary array is a header and then its bytes, whole or in compressed blocks; either may be in base64.
namespace rf::vtu {

// Takes the array that comes next in `input`. If it is compressed, it keeps its header and awaits `unpack`.
Status read_binary(Workspace& workspace, Input& input, const Framing& framing, bool base64, Array& array);

// Both take a packed array.
std::uint64_t stored_size(const Framing& framing, bool base64, const Array& array);
void write_binary(Workspace& workspace, const Framing& framing, bool base64, const Array& array,
                  Output& output);

// Expands the arrays as they were read. It comes after the whole file, so that a want of memory is told for
// the largest block of all.
Status unpack(Workspace& workspace, Document& document);
// Makes each array's header, and compresses its values if the file does.
Status pack(Workspace& workspace, Document& document);

}  // namespace rf::vtu
