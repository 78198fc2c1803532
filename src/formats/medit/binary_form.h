#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/medit/rows.h"

// A .meshb or .solb opens with the number 1 and its version. Each section then has the code of its keyword,
// the offset of the next keyword in the file, and the numbers that the text has.
namespace rf::medit {

// The width of that 1, of the version and of a code.
inline constexpr std::size_t kShortBytes = 4;
inline constexpr std::size_t kHeaderBytes = 2 * kShortBytes;

// How the numbers of a binary file are stored.
struct BinaryForm {
  BinaryForm(unsigned number, bool is_big_endian)
      : version(number),
        big_endian(is_big_endian),
        real_bytes(number >= 2 ? 8 : 4),
        offset_bytes(number >= 3 ? 8 : 4),
        integer_bytes(number >= 4 ? 8 : 4) {}

  [[nodiscard]] std::size_t integer_bytes_in(Layout layout) const {
    return layout.is_short ? kShortBytes : integer_bytes;
  }
  [[nodiscard]] std::size_t row_bytes(Layout layout) const {
    return (layout.size() - layout.reals) * integer_bytes_in(layout) + layout.reals * real_bytes;
  }

  unsigned version;
  bool big_endian;
  std::size_t real_bytes;
  std::size_t offset_bytes;
  std::size_t integer_bytes;
};

// Empty unless `head` starts a binary file of version 1 to 4.
std::optional<BinaryForm> binary_form_of(std::string_view head);

// Empty if the code is unknown.
std::string_view keyword_of_code(std::uint64_t code);
// `keyword` must have one.
std::uint64_t code_of_keyword(std::string_view keyword);

}  // namespace rf::medit
