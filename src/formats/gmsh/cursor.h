#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "formats/format.h"
#include "formats/text/text.h"

namespace rf::gmsh {

// Bytes of C's int and double in a binary file.
inline constexpr std::size_t kInt = 4;
inline constexpr std::size_t kReal = 8;

// Reads the numbers of a section, as text or binary, and copies them to the output unless they are replaced.
//
// Numbers come in rows. A row of text is one line. Nothing of it is written before `replace` or `end_row`,
// so its id can be read first and then start a record. A `width` is a number's size in a binary file.
class Cursor {
 public:
  explicit Cursor(Walk& walk);

  Input& input() { return input_; }
  [[nodiscard]] bool binary() const { return binary_; }
  void set_binary(bool binary) { binary_ = binary; }
  void set_big_endian(bool big_endian) { big_endian_ = big_endian; }

  // Fields stay valid for `replace` within the line, or within the first `bytes` of a binary row.
  void begin_row(std::string_view what, std::size_t bytes = 0);
  // Like `begin_row`, for a row whose text may go on over several lines.
  void begin_wrapping_row(std::string_view what) {
    begin_row(what);
    wraps_ = true;
  }
  void end_row();
  // Ends a row without copying it. A binary one must have been begun with all its bytes.
  void drop_row() {
    if (!binary_ && checks_) fields_->expect_end(row_name_);
    copied_ = next_ = end_;
  }

  std::uint64_t number(std::string_view what, std::size_t width) {
    if (binary_) return binary_number(what, width);
    if (wraps_) wrap();
    const std::uint64_t value = fields_->unsigned_number(what);
    last_ = fields_->last();
    return value;
  }
  // The same `count` times, for a row that does not wrap. Calls `visit(at, value, field)` for each.
  template <class Visit>
  void numbers(std::size_t count, std::string_view what, std::size_t width, Visit visit) {
    if (!binary_) return fields_->unsigned_numbers(count, what, visit);
    for (std::size_t at = 0; at < count; ++at) {
      const std::uint64_t value = binary_number(what, width);
      visit(at, value, last_);
    }
  }
  std::int32_t signed_int(std::string_view what);
  // A binary number as it stands, whatever its sign.
  std::uint64_t bits(std::size_t width);
  double real(std::string_view what);
  void pass_ints(std::uint64_t count, std::string_view what);
  void pass_reals(std::uint64_t count, std::string_view what);
  // Passes the next word of text if it is this one.
  bool pass_word(std::string_view word);
  // A row of a single count.
  std::uint64_t count_row(std::string_view what, std::size_t width);

  // The line that the cursor is on.
  [[nodiscard]] const Line& line() const { return line_; }
  // The field of the last `number`, `signed_int` or `real`.
  [[nodiscard]] std::string_view last() const { return last_; }
  // Fields are replaced from left to right.
  void replace(std::string_view field, std::uint64_t value) {
    if (!output_.wanted() || !workspace_.ok()) return;
    output_.write({copied_, field.data()});
    copied_ = field.data() + field.size();
    if (binary_) return write_binary(value, field.size());
    output_.write_number(value);
  }
  void write_binary(std::uint64_t value, std::size_t width);

  struct Number {
    std::uint64_t value;
    std::size_t width;
    // The value is the bits of a signed one.
    bool is_signed = false;
  };
  // Writes a row that is not in the input. Text ends as the line did at which `take_ending` was called.
  void write_row(std::initializer_list<Number> numbers);
  void take_ending() { ending_ = line_.ending; }

 private:
  void next_line();
  void wrap();
  void take(std::size_t bytes);
  void copy_rest();
  std::uint64_t binary_number(std::string_view what, std::size_t width);

  Workspace& workspace_;
  Output& output_;
  Input input_;
  bool checks_;
  bool binary_ = false;
  bool big_endian_ = false;
  bool wraps_ = false;
  std::string_view row_name_;
  Line line_{.text = {}, .ending = {}};
  std::string_view ending_ = "\n";
  std::string_view last_;
  std::optional<Fields> fields_;
  // Within the row: what has been written, what has been read if it is binary, and its end.
  const char* copied_ = nullptr;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
};

}  // namespace rf::gmsh
