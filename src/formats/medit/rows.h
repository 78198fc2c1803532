#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/input.h"
#include "formats/output.h"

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

  [[nodiscard]] std::string_view field(std::size_t at) const {
    return {text_.data() + fields_[at].begin, text_.data() + fields_[at].end};
  }
  // Each rejects a malformed field, naming `what` was expected, and then returns 0.
  std::uint64_t whole(std::size_t at, std::string_view what);
  std::int64_t integer(std::size_t at, std::string_view what);
  double real(std::size_t at, std::string_view what);

  // Writing a row is any number of `replace`, from left to right, and then `copy`.
  void replace(std::size_t at, std::uint64_t number);
  void copy();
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
  Buffer<char> text_;
  Buffer<Extent> fields_;
  std::size_t length_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace rf::medit
