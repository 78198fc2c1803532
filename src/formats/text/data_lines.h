#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "formats/text/text.h"

namespace rf {

// The lines of a plain table, in which a mark opens a comment that runs to the end of the line. Lines
// without data are passed to the output.
//
// Rows move, so a comment between them has no place to keep: such comments gather ahead of the rows, in
// their order. That way nothing outside the records depends on the numbering.
class DataLines {
 public:
  // As the mark of a file that has no comments.
  static constexpr char kNoComments = '\n';

  // `path` must outlive the object.
  DataLines(Walk& walk, std::string_view path, char comment_mark)
      : walk_(walk), input_(walk.workspace, walk.files, path), comment_mark_(comment_mark) {}

  // Ends any run of rows and moves to the next line with data. False at the end of the file.
  [[nodiscard]] bool next();
  // The same, but rejects the end of the file, naming `what` was expected.
  [[nodiscard]] bool expect(std::string_view what);
  // Moves to row `at`, from 0, of `count`, and rejects the end of the file. `what` is a plural.
  [[nodiscard]] bool next_row(std::uint64_t at, std::uint64_t count, std::string_view what);
  // Moves to a further line of the row that has been begun, and rejects the end of the file.
  [[nodiscard]] bool continue_row(std::string_view what);
  // Like `next`, but the line is left for the next move too.
  [[nodiscard]] bool peek() { return held_ = next(); }
  // Makes the next move stay on the current line.
  void put_back() { held_ = true; }

  // Begins the output of a row. Rows end up in ascending order of `place`.
  [[nodiscard]] LineEditor begin_row(std::uint64_t place) {
    walk_.output.begin_record(place + 1);
    return edit();
  }
  // The same for a row that goes by its new `id`, which is written in place of `field`.
  [[nodiscard]] LineEditor begin_row(std::string_view field, std::uint64_t id) {
    LineEditor row = begin_row(id);
    row.replace(field, id);
    return row;
  }
  [[nodiscard]] LineEditor edit() { return {walk_.output, line_}; }
  void copy_line() { walk_.output.write_line(line_); }
  void copy_rest();
  // Copies the closing comments, and rejects any data among them.
  void finish(std::uint64_t count, std::string_view what);

  // The current line without its comment.
  [[nodiscard]] std::string_view data() const { return data_; }
  [[nodiscard]] Fields fields() const { return {walk_.workspace, data_}; }
  // False for a last line without an ending, which may be the stump of a longer one.
  [[nodiscard]] bool is_complete() const { return line_.complete; }
  [[nodiscard]] std::uint64_t line_number() const { return input_.place().line; }

 protected:
  Walk& walk_;
  Input input_;

 private:
  bool advance(bool among_rows);

  char comment_mark_;
  Line line_;
  std::string_view data_;
  bool held_ = false;
};

}  // namespace rf
