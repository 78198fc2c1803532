#include "formats/engine/input.h"

#include <algorithm>
#include <cstring>

#include "formats/text/text.h"
#include "formats/text/utf16.h"

namespace rf {

using namespace std::string_view_literals;

Input::Input(Workspace& workspace, Files& files, std::string_view path)
    : workspace_(workspace),
      files_(files),
      buffer_(workspace, workspace.frame_words() * sizeof(Word), "reading the input"),
      place_{.file = path, .line = 1},
      outer_place_(workspace.place()) {
  if (workspace.ok()) (void)files.open(path, file_);
  workspace.set_place(&place_);
  check_encoding();
}

Input::~Input() {
  if (file_ != FileHandle::none) (void)files_.close(file_);
  workspace_.set_place(outer_place_);
}

void Input::check_encoding() {
  if (peek(3) == "\xEF\xBB\xBF") begin_ += 3;
  const std::string_view head = peek(200);
  if (utf16_order(head)) {
    (void)workspace_.reject("the file is UTF-16 text; save it as UTF-8, or use iconv -f UTF-16 -t UTF-8");
  } else if (head.find_first_of("\n\0"sv) == std::string_view::npos &&
             head.substr(0, head.size() - 1).find('\r') != std::string_view::npos) {
    (void)workspace_.reject("lines end in a lone CR; save the file with LF or CRLF line endings");
  }
}

bool Input::fill() {
  if (exhausted_ || !workspace_.poll()) return false;
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  discarded_ += begin_;
  end_ -= std::exchange(begin_, 0);
  if (end_ == buffer_.size()) {
    if (end_ >= kLongestLine) {
      mark_place();
      (void)workspace_.reject("a line is longer than the limit of ", kLongestLine, " bytes");
      return false;
    }
    if (!workspace_.can_lease(3 * std::uint64_t{end_})) {
      (void)workspace_.need_arena(8 * kLongestLine, "a line of over ", end_, " bytes in ", place_.file);
    }
    if (!workspace_.ok() || !buffer_.grow(workspace_, 2 * end_, "a long line")) return false;
  }
  std::size_t count = 0;
  if (!files_.read(file_, {buffer_.data() + end_, buffer_.size() - end_}, count).ok()) return false;
  end_ += count;
  exhausted_ = count == 0;
  return !exhausted_;
}

bool Input::next_line(Line& line) {
  if (!workspace_.ok()) return false;
  std::size_t length = unread().find('\n');
  while (length == std::string_view::npos) {
    const std::size_t searched = end_ - begin_;
    if (!fill()) break;
    length = unread().find('\n', searched);
  }
  if (begin_ == end_ || !workspace_.ok()) return false;
  mark_place();
  const bool complete = length != std::string_view::npos;
  std::string_view text = unread().substr(0, length);
  begin_ += text.size() + (complete ? 1 : 0);
  const bool carriage_return = text.ends_with('\r');
  if (carriage_return) text.remove_suffix(1);
  if (complete) crlf_ = carriage_return;
  line.text = text;
  line.ending = crlf_ ? "\r\n"sv : "\n"sv;
  line.complete = complete;
  ++next_line_;
  return true;
}

bool Input::next_token(std::string_view& gap, std::string_view& token) {
  gap = token = {};
  if (!workspace_.ok()) return false;
  std::size_t start = 0;
  for (; (begin_ + start < end_ || fill()) && is_blank(buffer_[begin_ + start]); ++start) {
    if (buffer_[begin_ + start] == '\n') ++next_line_;
  }
  std::size_t stop = start;
  while ((begin_ + stop < end_ || fill()) && !is_blank(buffer_[begin_ + stop])) ++stop;
  if (!workspace_.ok()) return false;
  gap = {buffer_.data() + begin_, start};
  token = {buffer_.data() + begin_ + start, stop - start};
  if (!token.empty()) mark_place();
  begin_ += stop;
  return !token.empty();
}

std::string_view Input::peek(std::size_t count) {
  while (end_ - begin_ < count && fill()) {
  }
  return workspace_.ok() ? unread().substr(0, count) : std::string_view();
}

std::string_view Input::take(std::size_t count) {
  binary_ = true;
  mark_place();
  const std::string_view bytes = peek(count);
  begin_ += bytes.size();
  return bytes;
}

void Input::skip_known_text(std::uint64_t bytes, std::uint64_t lines) {
  const std::uint64_t goal = offset() + bytes;
  if (bytes > end_ - begin_ && workspace_.ok() && files_.seek(file_, goal)) {
    discarded_ = goal;
    begin_ = end_ = 0;
  }
  while (offset() != goal && (begin_ != end_ || fill()))
    begin_ += static_cast<std::size_t>(std::min<std::uint64_t>(goal - offset(), end_ - begin_));
  next_line_ += lines;
}

void Input::skip_text(std::size_t count) {
  mark_place();
  const std::string_view text = unread().substr(0, count);
  next_line_ += static_cast<std::uint64_t>(std::ranges::count(text, '\n'));
  begin_ += text.size();
}

}  // namespace rf
