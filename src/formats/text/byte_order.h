#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/engine/output.h"

namespace rf {

// The unsigned integer that up to eight bytes stand for.
inline std::uint64_t integer_in(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? at : bytes.size() - 1 - at]);
  }
  return value;
}

// The signed integer, or the float or double, of `width` bytes that has these bits.
inline std::int64_t signed_from(std::uint64_t bits, std::size_t width) {
  const std::size_t unused_bits = 64 - 8 * width;
  return static_cast<std::int64_t>(bits << unused_bits) >> unused_bits;
}
inline double real_from(std::uint64_t bits, std::size_t width) {
  return width == sizeof(float) ? std::bit_cast<float>(low_word(bits)) : std::bit_cast<double>(bits);
}

inline void write_integer(Output& output, std::uint64_t value, std::size_t width, bool big_endian) {
  std::array<char, sizeof value> bytes{};
  for (std::size_t at = 0; at < width; ++at, value >>= 8)
    bytes[big_endian ? width - 1 - at : at] = static_cast<char>(value);
  output.write({bytes.data(), width});
}

}  // namespace rf
