#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"

namespace rf::matrix_market {

enum class Storage : std::uint8_t { coordinate, array };
enum class Field : std::uint8_t { real, integer, complex, pattern };
enum class Symmetry : std::uint8_t { general, symmetric, skew, hermitian };

// What the first line of a file says.
struct Banner {
  Storage storage = Storage::coordinate;
  Field field = Field::real;
  Symmetry symmetry = Symmetry::general;
};

// Whether `head`, the start of a file, opens with the banner's first word.
bool has_signature(std::string_view head);

// Writes nothing: to the rest of a walk, the banner is a comment.
Status read_banner(Walk& walk, Banner& banner);

}  // namespace rf::matrix_market
