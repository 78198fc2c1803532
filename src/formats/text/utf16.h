#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

namespace rf {

// The byte order of a file that begins with `head`, if it is UTF-16: by its mark, or by two ASCII characters.
inline std::optional<std::endian> utf16_order(std::string_view head) {
  if (head.starts_with("\xFF\xFE")) return std::endian::little;
  if (head.starts_with("\xFE\xFF")) return std::endian::big;
  if (head.size() < 4) return std::nullopt;
  if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return std::endian::little;
  if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return std::endian::big;
  return std::nullopt;
}

inline constexpr std::size_t kLongestCharacter = 4;

// Stores a character as UTF-8, and returns how many bytes that took.
inline std::size_t store_utf8(std::uint32_t code, char* into) {
  constexpr std::array<std::uint32_t, kLongestCharacter> kLead{0x00, 0xC0, 0xE0, 0xF0};
  std::size_t more = 0;
  for (const std::uint32_t limit : {0x80U, 0x800U, 0x10000U}) more += code >= limit ? 1 : 0;
  for (std::size_t at = more; at > 0; --at, code >>= 6) into[at] = static_cast<char>(0x80 | (code & 0x3F));
  into[0] = static_cast<char>(kLead[more] | code);
  return more + 1;
}

}  // namespace rf
