#include "formats/selafin/records.h"

namespace rf::selafin {
namespace {

// The first mark is small, so it shows the byte order.
bool is_big_endian(std::string_view head) { return head.starts_with('\0'); }

}  // namespace

bool has_signature(std::string_view head) {
  if (head.size() < with_marks(kTitleBytes) + kMarkBytes) return false;
  const auto mark_at = [&](std::size_t at) {
    return integer_in(head.substr(at, kMarkBytes), is_big_endian(head));
  };
  return mark_at(0) == kTitleBytes && mark_at(kMarkBytes + kTitleBytes) == kTitleBytes &&
         mark_at(with_marks(kTitleBytes)) == 2 * kIntegerBytes;
}

Records::Records(Workspace& workspace, Files& files, std::string_view path, Output& output)
    : workspace_(workspace),
      input_(workspace, files, path),
      output_(output),
      big_endian_(is_big_endian(input_.peek(1))) {}

// TELEMAC writes a record in one piece however long it is, so the mark of a very long one wraps around.
void Records::open(std::uint64_t bytes, std::string_view what) {
  what_ = what;
  length_ = copy_integer();
  if (length_ != low_word(bytes))
    (void)workspace_.reject("the record of ", what, " should have ", bytes, " bytes, but states ", length_);
}

void Records::close() {
  if (const Word length = copy_integer(); length != length_) {
    (void)workspace_.reject("the file is damaged: the record of ", what_, " opens with the length ", length_,
                            " and closes with ", length);
  }
}

Word Records::next_length() { return low_word(number_in(input_.peek(kMarkBytes))); }

std::string_view Records::copy(std::size_t bytes) {
  const std::string_view taken = take(bytes);
  output_.write(taken);
  return taken;
}

}  // namespace rf::selafin
