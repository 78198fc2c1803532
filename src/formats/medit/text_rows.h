#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/engine/output.h"
#include "formats/medit/rows.h"
#include "formats/text/text.h"

namespace rf::medit {

// "Infinity" and "NaN" count too, so no keyword can have those names.
bool is_number(std::string_view text);

// Reads a .mesh or a .sol as rows of tokens, wherever its lines break. A row takes along the blank and
// comment lines before it, and the comment after it, so rows can change places.
class TextRows final : public Rows {
 public:
  // `path` must outlive the object.
  TextRows(Workspace& workspace, Files& files, std::string_view path, Output& output);

  // Puts a line break before the comment lines that open a row. They would otherwise join the line of any row
  // that comes to stand before them and shares its line.
  void set_comments_apart() { parts_comments_ = true; }

  bool next_keyword() override;
  void begin_rows(std::uint64_t /*count*/, Layout layout) override { width_ = layout.size(); }
  bool next_row() override;
  [[nodiscard]] bool shares_line() const override { return in_line_; }
  std::uint64_t unsigned_number(std::size_t column, std::string_view what) override {
    return parse(column).unsigned_number(what);
  }
  std::int64_t signed_number(std::size_t column, std::string_view what) override {
    return parse(column).signed_number(what);
  }
  double real_number(std::size_t column, std::string_view what) override {
    return parse(column).real_number(what);
  }
  void replace(std::size_t column, std::uint64_t number) override;
  void copy() override;
  Values pass_values() override;
  void copy_lines(std::uint64_t count) override;
  void copy_remainder() override;

 private:
  struct Extent {
    std::size_t begin;
    std::size_t end;
  };

  // Reads a row of `count` tokens. False if the file ends first.
  [[nodiscard]] bool next(std::size_t count);
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return {text_.data() + fields_[column].begin, text_.data() + fields_[column].end};
  }
  [[nodiscard]] Fields parse(std::size_t column) const { return {workspace_, field(column)}; }
  void reject_end();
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
  // The result of a `next(1)` that went past its section, which the following one gives again.
  std::optional<bool> held_;
  Buffer<char> text_;
  Buffer<Extent> fields_;
  std::size_t width_ = 0;
  std::size_t length_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace rf::medit
