#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "formats/boeing/fortran.h"
#include "formats/format.h"

namespace rf::boeing {

// The parts of a file, in the order of their line counts and formats in the header.
enum Part : std::uint8_t { kPointers, kIndices, kValues, kSides, kPartCount };

using LineCounts = std::array<std::uint64_t, kPartCount>;

enum class Symmetry : std::uint8_t { none, symmetric, skew, hermitian };
// How right-hand sides are stored.
enum class Sides : std::uint8_t { none, full, like_matrix };

struct Header {
  // Not in the file, but set before it is read: the rows are to be elements, and the columns their nodes.
  bool by_rows = false;
  bool elemental = false;
  bool complex = false;
  bool has_values = false;
  Symmetry symmetry = Symmetry::none;
  // In an elemental file: variables, elements, and uses of a variable.
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::uint64_t entries = 0;
  std::uint64_t element_values = 0;

  Sides sides = Sides::none;
  bool has_guesses = false;
  bool has_solutions = false;
  std::uint64_t side_count = 0;
  std::uint64_t side_entries = 0;

  std::array<FieldFormat, kPartCount> formats;
  LineCounts line_counts{};

  // The lines as they were; the fifth is there only with right-hand sides.
  std::array<FixedText<255>, 5> lines;
  std::string_view ending = "\n";
};

Match recognise(std::string_view head);

Status read_header(Context& context, Input& input, Header& header);
// A line keeps its bytes unless a count or a format on it has changed.
void write_header(Output& output, const Header& header, const LineCounts& line_counts);
// Leaves out the line counts and formats, which depend on the numbering.
void write_header_to_compare(Output& output, const Header& header);

}  // namespace rf::boeing
