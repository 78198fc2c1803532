#pragma once

#include <cstdint>
#include <string_view>

#include "formats/text/data_lines.h"

namespace rf::gr3 {

// The values on a line, as Fortran's list-directed input finds them: parted by blanks or commas. A `!` or
// an `=` opens a remark. The typed readers reject a missing or malformed value, and then return 0.
class Items {
 public:
  Items(Context& context, std::string_view text) : context_(context), rest_(text) {}

  // Empty at the end.
  std::string_view next();
  std::uint64_t whole_number(std::string_view what);
  double real_number(std::string_view what) { return Fields(context_, next()).real_number(what); }
  // The value just read, as a view into the line.
  [[nodiscard]] std::string_view last() const { return last_; }

 private:
  Context& context_;
  std::string_view rest_;
  std::string_view last_;
};

// The lines of a file that is read in that way. A remark counts as data.
class Rows : public DataLines {
 public:
  Rows(Walk& walk, std::string_view path) : DataLines(walk, path, kNoComments) {}

  [[nodiscard]] Items items() const { return {walk_.workspace, data()}; }
  Input& input() { return input_; }

  // Copies a line of text, which may be blank. Rejects the end of the file, naming `what` was expected.
  void copy_text(std::string_view what);
  // Copies the next line with data, and returns its first value.
  std::uint64_t copy_count(std::string_view what);
  // Copies the rest of the file, but rejects a line that opens with a number, as one more than `what` the
  // file announces.
  void copy_remarks(std::string_view what);
  // Reads the number that opens a row, and rejects it unless it is the row's `position`, from 1.
  void check_position(Items& items, std::uint64_t position, std::string_view noun);
  // Moves rows that are numbered from 1 to `count` with their nodes. `what` is a plural.
  void move_with_nodes(std::uint64_t count, std::string_view what);
};

}  // namespace rf::gr3
