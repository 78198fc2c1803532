#include "formats/medit/rows.h"

#include <algorithm>
#include <utility>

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

bool is_binary(std::string_view head) {
  using namespace std::string_view_literals;
  const auto is_version = [](char byte) { return byte >= 1 && byte <= 4; };
  return head.size() >= 8 && ((head.starts_with("\1\0\0\0"sv) && is_version(head[4])) ||
                              (head.starts_with("\0\0\0\1"sv) && is_version(head[7])));
}

Rows::Rows(Workspace& workspace, Files& files, std::string_view path, Output& output)
    : workspace_(workspace),
      output_(output),
      input_(workspace, files, path),
      text_(workspace, kUsualRowBytes, "a row"),
      fields_(workspace, kMostFields, "a row") {
  const std::string_view head = input_.peek(8);
  if (is_binary(head)) {
    (void)workspace.reject("binary Medit files (.meshb, .solb) are not supported; save the file as text");
  } else if (head.starts_with("MFEM ")) {
    (void)workspace.reject(
        "this is an MFEM mesh, which shares only its extension with Medit; export it as VTK");
  }
}

void Rows::keep(std::string_view text) {
  const std::size_t length = length_ + text.size();
  if (length > text_.size() && !(workspace_.ok() && text_.grow(workspace_, 2 * length, "a long row"))) return;
  std::ranges::copy(text, text_.data() + length_);
  length_ = length;
}

bool Rows::pass_blanks() {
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

bool Rows::next(std::size_t count) {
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

bool Rows::expect(std::size_t count, std::string_view what) {
  if (next(count)) return true;
  (void)workspace_.reject("the file ends before the end of ", what);
  return false;
}

void Rows::replace(std::size_t at, std::uint64_t number) {
  if (!output_.wanted()) return;
  output_.write({text_.data() + copied_, text_.data() + fields_[at].begin});
  output_.write_number(number);
  copied_ = fields_[at].end;
}

void Rows::copy() {
  if (output_.wanted()) output_.write({text_.data() + copied_, text_.data() + length_});
  copied_ = length_;
}

bool Rows::copy_lines(std::uint64_t count) {
  for (; count != 0 && (std::exchange(in_line_, false) || input_.next_line(line_)); --count)
    output_.write_line(line_);
  return count == 0;
}

void Rows::copy_remainder() {
  if (in_line_) output_.write_line(line_);
  while (input_.next_line(line_)) output_.write_line(line_);
}

}  // namespace rf::medit
