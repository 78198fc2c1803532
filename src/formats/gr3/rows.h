#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"

namespace rf::gr3 {

// The values on a line, as Fortran's list-directed input finds them: parted by blanks or commas. A `!` or
// an `=` opens a remark. The typed readers reject a missing or malformed value, and then return 0.
class Items {
 public:
  Items(Context& context, std::string_view text) : context_(context), rest_(text) {}

  // Empty at the end.
  std::string_view next();
  [[nodiscard]] std::string_view peek() const { return Items(*this).next(); }
  std::uint64_t whole_number(std::string_view what);
  double real_number(std::string_view what);
  // The value just read, as a view into the line.
  [[nodiscard]] std::string_view last() const { return last_; }

 private:
  void reject_last(std::string_view what);

  Context& context_;
  std::string_view rest_;
  std::string_view last_;
};

// The lines of a file that is read in that way. Blank ones go to the output as they are passed.
class Rows {
 public:
  // `path` must outlive the object.
  Rows(Walk& walk, std::string_view path) : walk_(walk), input_(walk.workspace, walk.files, path) {}

  // Copies a line of text, which may be blank. Rejects the end of the file, naming `what` was expected.
  void copy_text(std::string_view what);
  // Ends any run of moving rows, and goes to the next line with data. False at the end of the file.
  [[nodiscard]] bool next();
  [[nodiscard]] bool expect(std::string_view what);
  // The same, and copies that line and gives its first value.
  std::uint64_t copy_count(std::string_view what);
  // Goes to row `at`, from 0, of `count` that move. `what` is a plural.
  [[nodiscard]] bool next_row(std::uint64_t at, std::uint64_t count, std::string_view what);
  // Goes to a further line of the row that has been begun.
  [[nodiscard]] bool continue_row(std::string_view what);
  // Makes the next move stay on the current line.
  void put_back() { held_ = true; }

  [[nodiscard]] Items items() const { return {walk_.workspace, line_.text}; }
  // Reads the number that opens a row, and rejects it unless it is the row's `position`, from 1.
  void check_position(Items& items, std::uint64_t position, std::string_view noun);
  // Begins the output of a row, which ends up in the order of `id`, and writes that in place of `field`.
  [[nodiscard]] LineEditor begin_row(std::string_view field, std::uint64_t id);
  [[nodiscard]] LineEditor edit() { return {walk_.output, line_}; }
  void copy_line() { walk_.output.write_line(line_); }
  void copy_rest();
  // The same, but rejects a line that opens with a number, as one more than `what` the file announces.
  void copy_remarks(std::string_view what);

  Input& input() { return input_; }

 private:
  bool advance(bool among_rows);

  Walk& walk_;
  Input input_;
  Line line_;
  bool held_ = false;
};

}  // namespace rf::gr3
