#include "formats/medit/text_rows.h"

#include <algorithm>
#include <utility>

#include "formats/medit/binary_form.h"

namespace rf::medit {
namespace {

constexpr char kCommentMark = '#';
constexpr std::size_t kUsualRowBytes = 1024;

std::size_t token_length(std::string_view text) {
  if (text[0] == '"') return std::min(text.find('"', 1), text.size() - 1) + 1;
  std::size_t length = 0;
  while (length < text.size() && !is_blank(text[length]) && text[length] != kCommentMark) ++length;
  return length;
}

}  // namespace

bool is_number(std::string_view text) {
  double number = 0;
  return parse_real(text, number);
}

TextRows::TextRows(Workspace& workspace, Files& files, std::string_view path, Output& output)
    : workspace_(workspace),
      output_(output),
      input_(workspace, files, path),
      text_(workspace, kUsualRowBytes, "a row"),
      fields_(workspace, kMostFields, "a row") {
  const std::string_view head = input_.peek(kHeaderBytes);
  if (binary_form_of(head)) {
    (void)workspace.reject("this is a binary Medit file, where text was expected; name it .meshb or .solb");
  } else if (head.starts_with("MFEM ")) {
    (void)workspace.reject(
        "this is an MFEM mesh, which shares only its extension with Medit; export it as VTK");
  }
}

void TextRows::keep(std::string_view text) {
  const std::size_t length = length_ + text.size();
  if (length > text_.size() && !(workspace_.ok() && text_.grow(workspace_, 2 * length, "a long row"))) return;
  std::ranges::copy(text, text_.data() + length_);
  length_ = length;
}

bool TextRows::pass_blanks() {
  std::size_t blanks = 0;
  while (blanks < line_.text.size() && is_blank(line_.text[blanks])) ++blanks;
  in_line_ = blanks < line_.text.size() && line_.text[blanks] != kCommentMark;
  if (in_line_) {
    keep(line_.text.substr(0, blanks));
    line_.text.remove_prefix(blanks);
  } else {
    keep(line_.text);
    keep(line_.ending);
  }
  return in_line_;
}

bool TextRows::next(std::size_t count) {
  if (const std::optional<bool> held = std::exchange(held_, std::nullopt)) return *held && workspace_.ok();
  length_ = copied_ = 0;
  for (std::size_t at = 0; at < count && workspace_.ok(); ++at) {
    while (!in_line_) {
      if (!input_.next_line(line_)) return false;
      if (parts_comments_ && started_ && length_ == 0 && trimmed(line_.text).starts_with(kCommentMark))
        keep(line_.ending);
      // What precedes the first token cannot move, so it need not be held.
      if (!pass_blanks() && !started_) {
        copy();
        length_ = copied_ = 0;
      }
    }
    started_ = true;
    const std::size_t length = token_length(line_.text);
    fields_[at] = {length_, length_ + length};
    keep(line_.text.substr(0, length));
    line_.text.remove_prefix(length);
    pass_blanks();
  }
  return workspace_.ok();
}

bool TextRows::next_keyword() {
  const bool found = next(1);
  if (found) set_keyword(field(0));
  if (workspace_.ok()) copy();
  return found;
}

void TextRows::reject_end() { (void)workspace_.reject("the file ends before the end of ", keyword()); }

bool TextRows::next_row() {
  if (next(width_)) return true;
  reject_end();
  return false;
}

void TextRows::replace(std::size_t column, std::uint64_t number) {
  if (!output_.wanted()) return;
  output_.write({text_.data() + copied_, text_.data() + fields_[column].begin});
  output_.write_number(number);
  copied_ = fields_[column].end;
}

void TextRows::copy() {
  if (output_.wanted()) output_.write({text_.data() + copied_, text_.data() + length_});
  copied_ = length_;
}

Values TextRows::pass_values() {
  Values values;
  bool found = false;
  while ((found = next(1)) && (is_number(field(0)) || field(0).starts_with('"'))) {
    if (std::int64_t value = 0; parse_signed(field(0), value)) {
      ++values.whole_numbers;
      if (values.count == 0) values.first = static_cast<std::uint64_t>(value);
    }
    ++values.count;
    copy();
  }
  held_ = found;
  return values;
}

void TextRows::copy_lines(std::uint64_t count) {
  for (; count != 0 && (std::exchange(in_line_, false) || input_.next_line(line_)); --count)
    output_.write_line(line_);
  if (count != 0) reject_end();
}

void TextRows::copy_remainder() {
  if (in_line_) output_.write_line(line_);
  while (input_.next_line(line_)) output_.write_line(line_);
}

}  // namespace rf::medit
