#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "formats/files.h"

// The calls that a port supplies. Each returns false, or nothing, on failure. Two files are open at once.
namespace rf::device {

// `create` empties the file, and allows both writing and reading.
enum class Mode : std::uint8_t { read, create };

[[nodiscard]] FileHandle open(const char* path, Mode mode);
// The count is 0 only at the end of the file.
[[nodiscard]] std::optional<std::size_t> read(FileHandle file, std::span<std::byte> into);
// Writes all of the bytes.
[[nodiscard]] bool write(FileHandle file, std::span<const std::byte> bytes);
// The offset may lie past the end. Only the scratch file seeks.
[[nodiscard]] bool seek(FileHandle file, std::uint64_t offset);
bool close(FileHandle file);
// Replaces any file at `to`.
[[nodiscard]] bool rename(const char* from, const char* to);
void remove(const char* path);
// Shows figures and errors. It may do nothing.
void print(const char* text);

}  // namespace rf::device
