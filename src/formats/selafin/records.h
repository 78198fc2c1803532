#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/binary/arrays.h"
#include "formats/engine/input.h"
#include "formats/engine/output.h"
#include "formats/format.h"
#include "formats/text/byte_order.h"

namespace rf::selafin {

inline constexpr std::size_t kIntegerBytes = 4;
// Each of the two marks around a record.
inline constexpr std::size_t kMarkBytes = 4;
inline constexpr std::size_t kTitleBytes = 80;

// What a record takes in the file.
constexpr std::uint64_t with_marks(std::uint64_t bytes) { return bytes + 2 * kMarkBytes; }

// Whether a file that begins with `head` has the marks of a title and then that of two integers.
bool has_signature(std::string_view head);

// Reads Fortran's sequential records, each of which has its length before and after it, and copies what does
// not move to `output`. Every fault is rejected, naming the record that is open.
class Records {
 public:
  // `path` must outlive this.
  Records(Workspace& workspace, Files& files, std::string_view path, Output& output);

  // `what` is a lasting text.
  void open(std::uint64_t bytes, std::string_view what);
  void close();
  // The length that the next record states, or 0 at the end of the file.
  [[nodiscard]] Word next_length();

  // After a failure the bytes are empty and the number is 0.
  std::string_view take(std::size_t bytes) { return binary::take_whole(workspace_, input_, bytes, what_); }
  std::string_view copy(std::size_t bytes);
  Word copy_integer() { return low_word(number_in(copy(kIntegerBytes))); }

  [[nodiscard]] std::uint64_t number_in(std::string_view bytes) const {
    return integer_in(bytes, big_endian_);
  }
  void store_integer(Word value, char* into) const {
    for (std::size_t at = 0; at < kIntegerBytes; ++at, value >>= 8)
      into[big_endian_ ? kIntegerBytes - 1 - at : at] = static_cast<char>(value);
  }
  // Only forwards, in a file that has been checked.
  void skip_to(std::uint64_t offset) { input_.skip_known_text(offset - input_.offset(), 0); }

  [[nodiscard]] Input& input() { return input_; }
  [[nodiscard]] std::string_view what() const { return what_; }

 private:
  Workspace& workspace_;
  Input input_;
  Output& output_;
  bool big_endian_;
  Word length_ = 0;
  std::string_view what_ = "the file";
};

}  // namespace rf::selafin
