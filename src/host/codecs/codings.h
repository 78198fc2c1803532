#pragma once

#include "host/codecs/byte_stream.h"

namespace rf {

// Each passes all of `source` to `sink` in another form. Working memory comes from the arena, and failures
// go to the workspace.
using Coding = void(Workspace& workspace, ByteSource& source, const ByteSink& sink);

// The decoders take any number of members or frames, one after another.
Coding decode_gzip;
Coding encode_gzip;
Coding decode_zstd;
Coding encode_zstd;
// Gives UTF-8 without a byte order mark.
Coding decode_utf16;

// These need so many of a file's first bytes.
constexpr std::size_t kSignatureBytes = 4;
bool is_gzip(std::string_view head);
bool is_zstd(std::string_view head);

}  // namespace rf
