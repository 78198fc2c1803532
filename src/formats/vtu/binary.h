#pragma once

#include <cstdint>

#include "formats/input.h"
#include "formats/vtu/document.h"

// A binary array is a header and then its bytes, whole or in zlib blocks; either may be in base64.
namespace rf::vtu {

// Decodes the array that comes next in `input` into `array.values`.
Status read_binary(Workspace& workspace, Input& input, const Framing& framing, bool base64, Array& array);

// Makes `array.header`, and compresses `array.values` if the file does.
Status pack(Workspace& workspace, const Framing& framing, Array& array);
// Both take a packed array.
std::uint64_t stored_size(const Framing& framing, bool base64, const Array& array);
void write_binary(Workspace& workspace, const Framing& framing, bool base64, const Array& array,
                  Output& output);

}  // namespace rf::vtu
