#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/buffer.h"
#include "formats/files.h"
#include "stream/workspace.h"

namespace rf {

struct Line {
  // Without its ending.
  std::string_view text;
  // "\n" or "\r\n". A last line that has none gets that of the line before, so it can safely be moved.
  std::string_view ending = "\n";
  // False for such a last line, which may be the stump of a longer one.
  bool complete = true;
};

// Reads one of the user's files by lines, tokens or bytes, and is the place that `Context::reject` names
// for as long as it is the newest Input. Views are valid until the next call. After a failure it reports
// the end of the file.
//
// A UTF-8 byte order mark is dropped. UTF-16, and lines that end in a lone CR, are refused by name.
class Input {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{16} << 20;

  // `path` must outlive the input.
  Input(Workspace& workspace, Files& files, std::string_view path);
  ~Input();
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  // The rest of the current line.
  [[nodiscard]] bool next_line(Line& line);
  // The next run of non-blanks, on whatever line, and the blanks before it. At the end of the file it
  // returns false, and `gap` holds the last blanks.
  [[nodiscard]] bool next_token(std::string_view& gap, std::string_view& token);
  // Both are shorter than `count` only at the end of the file. Once bytes have been taken, messages give
  // byte offsets, as lines mean nothing in binary data.
  std::string_view peek(std::size_t count);
  std::string_view take(std::size_t count);
  // Passes text that `peek` has shown, and keeps counting lines.
  void skip_text(std::size_t count);

  // Passes text without a look at it. An earlier walk has found how many `lines` it has.
  void skip_known_text(std::uint64_t bytes, std::uint64_t lines);

  [[nodiscard]] bool at_end() { return peek(1).empty(); }
  [[nodiscard]] const Place& place() const { return place_; }
  // Bytes passed so far.
  [[nodiscard]] std::uint64_t offset() const { return discarded_ + begin_; }

 private:
  [[nodiscard]] std::string_view unread() const { return {buffer_.data() + begin_, end_ - begin_}; }
  // Appends to the unread bytes; false if there are no more.
  bool fill();
  void check_encoding();
  void mark_place() {
    place_.line = binary_ ? 0 : next_line_;
    place_.byte = offset();
  }

  Workspace& workspace_;
  Files& files_;
  FileHandle file_ = FileHandle::none;
  Buffer<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t discarded_ = 0;
  std::uint64_t next_line_ = 1;
  bool crlf_ = false;
  bool binary_ = false;
  bool exhausted_ = false;
  Place place_;
  const Place* outer_place_;
};

}  // namespace rf
