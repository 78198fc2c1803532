#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "formats/format.h"

// Plain tables, as scripts and spreadsheets save them. They hold no mesh, so only `apply` takes them.
namespace rf::table {

// It is in no registry, and has no functions.
extern const Format kFormat;

// If the input has no format and is none of the registry's, it gets kFormat. So does the output of a table.
Status detect(Workspace& workspace, Files& files, NamedFile& input, NamedFile& output);

// As a delimiter, this stands for any run of blanks.
inline constexpr char kBlanks = ' ';

// False for a comment, and for a line with nothing but blanks and delimiters.
bool has_cells(std::string_view line);
// True also of dates, percentages and decimal commas.
bool looks_numeric(std::string_view cell);

// The cells of a line, without their padding and their quotes, as views into it.
class Cells {
 public:
  Cells(std::string_view line, char delimiter) : rest_(line), delimiter_(delimiter) {}

  [[nodiscard]] bool next(std::string_view& cell);
  // Whether a quote has been met that the line does not close.
  [[nodiscard]] bool is_open() const { return open_; }

 private:
  std::string_view rest_;
  char delimiter_;
  bool ended_ = false;
  bool open_ = false;
};

struct IdColumn {
  // From 0.
  std::size_t position = 0;
  bool of_nodes = true;
};

// What the user says of a table. Columns are numbers from 1 or names in the header, parted by commas.
struct Description {
  std::string_view node_columns;
  std::string_view element_columns;
  std::optional<std::uint64_t> header_lines;

  [[nodiscard]] bool names_columns() const { return !node_columns.empty() || !element_columns.empty(); }
};

struct Layout {
  static constexpr std::size_t kMostIdColumns = 64;

  // From left to right.
  [[nodiscard]] std::span<const IdColumn> id_columns() const {
    return std::span(columns).first(column_count);
  }

  char delimiter = kBlanks;
  // All the lines before the first row.
  std::uint64_t header_lines = 0;
  std::array<IdColumn, kMostIdColumns> columns{};
  std::size_t column_count = 0;
  // Set for a series of time steps. Its first column has the ids, and its rows move within their step.
  std::optional<std::uint64_t> rows_in_a_step;
  // Nothing but its look says that the first row is one, so it may be a count of the others.
  bool may_open_with_count = false;
};

// series.cpp. The number of nodes or elements that a file of ADCIRC's results is for, if it is such a file.
std::optional<std::uint64_t> rows_in_a_step(Workspace& workspace, Files& files, std::string_view path);
bool opens_step(std::string_view line);

// Works the layout out from the first lines.
Status survey(Workspace& workspace, Files& files, std::string_view path, const Description& description,
              Layout& layout);

}  // namespace rf::table
