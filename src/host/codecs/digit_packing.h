#pragma once

#include <cstddef>
#include <span>

namespace rf {

// Packs text that is nearly all decimal numbers in four bits a byte. The other bytes are listed apart.
// `text` has fewer than 65,536 bytes.
//
// Returns the packed size, or 0 if the text is of another kind or would exceed `into`.
[[nodiscard]] std::size_t pack_digits(std::span<const std::byte> text, std::span<std::byte> into);
// Fills `into` from the front of `packed`, and returns how much of that it took, or 0 if it is not valid.
[[nodiscard]] std::size_t unpack_digits(std::span<const std::byte> packed, std::span<std::byte> into);

}  // namespace rf
