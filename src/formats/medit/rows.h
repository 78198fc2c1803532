#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/engine/output.h"
#include "formats/text/text.h"

namespace rf::medit {

// Whether `head` starts a .meshb or .solb: the number 1 and a version, in either byte order.
bool is_binary(std::string_view head);

// Reads a file as rows of tokens, wherever its lines break. A row takes along the blank and comment lines
// before it, and the comment after it, so rows can change places.
class Rows {
 public:
  static constexpr std::size_t kMostFields = 1024;

  // `path` must outlive the object.
  Rows(Workspace& workspace, Files& files, std::string_view path, Output& output);

  // Reads a row of 1 to kMostFields tokens. False if the file ends first.
  [[nodiscard]] bool next(std::size_t count);
  // The same, but rejects the end of the file, naming `what` was expected.
  [[nodiscard]] bool expect(std::size_t count, std::string_view what);

  // Whether more tokens follow the row on its last line.
  [[nodiscard]] bool shares_line() const { return in_line_; }
  // Puts a line break before the comment lines that open a row. They would otherwise join the line of any row
  // that comes to stand before them and shares its line.
  void set_comments_apart() { parts_comments_ = true; }
  // Makes the next `next(1)` give the result of the last again, which must not have been written.
  void put_back(bool found) { held_ = found; }

  [[nodiscard]] std::string_view field(std::size_t at) const {
    return {text_.data() + fields_[at].begin, text_.data() + fields_[at].end};
  }
  // For reading the field as a number.
  [[nodiscard]] Fields parse(std::size_t at) const { return {workspace_, field(at)}; }

  // Writing a row is any number of `replace`, from left to right, and then `copy`.
  void replace(std::size_t at, std::uint64_t number);
  void copy();
  // Copies `count` whole lines, whatever they hold. False if the file ends first.
  [[nodiscard]] bool copy_lines(std::uint64_t count);
  // Copies the lines that have not been read.
  void copy_remainder();

 private:
  struct Extent {
    std::size_t begin;
    std::size_t end;
  };

  void keep(std::string_view text);
  // Keeps the blanks ahead, and the end of the line if no token comes first. True if one does.
  bool pass_blanks();

  Workspace& workspace_;
  Output& output_;
  Input input_;
  // What is left of the current line, if `in_line_`.
  Line line_;
  bool in_line_ = false;
  bool started_ = false;
  bool parts_comments_ = false;
  std::optional<bool> held_;
  Buffer<char> text_;
  Buffer<Extent> fields_;
  std::size_t length_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace rf::medit
