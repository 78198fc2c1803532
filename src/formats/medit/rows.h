#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/fixed_text.h"

namespace rf::medit {

// The numbers in a row. A text file needs only their count.
struct Layout {
  std::size_t leading_integers = 0;
  std::size_t reals = 0;
  std::size_t trailing_integers = 0;
  // Its integers take four bytes in every binary version.
  bool is_short = false;

  [[nodiscard]] std::size_t size() const { return leading_integers + reals + trailing_integers; }
};

inline constexpr Layout kCountLayout{.leading_integers = 1};
// The dimension, or a number that describes the fields of a solution.
inline constexpr Layout kSettingLayout{.leading_integers = 1, .is_short = true};
constexpr Layout vertex_layout(std::size_t axes) { return {.reals = axes, .trailing_integers = 1}; }
constexpr Layout element_layout(std::size_t nodes) { return {.leading_integers = nodes + 1}; }

// What follows a keyword up to the next.
struct Values {
  std::uint64_t count = 0;
  // Those that may be whole numbers.
  std::uint64_t whole_numbers = 0;
  // If the first value is known to be a whole number.
  std::optional<std::uint64_t> first;
};

// Reads a text or a binary file as keywords and rows of numbers, and copies it to an output.
class Rows {
 public:
  static constexpr std::size_t kMostFields = 1024;

  // Reads and copies the keyword that opens a section. False at the end of the file, or after a failure.
  [[nodiscard]] virtual bool next_keyword() = 0;
  [[nodiscard]] std::string_view keyword() const { return keyword_.view(); }

  // Says what `next_row` is to read: `count` rows, of 1 to kMostFields numbers each.
  virtual void begin_rows(std::uint64_t count, Layout layout) = 0;
  // Rejects the end of the file.
  [[nodiscard]] virtual bool next_row() = 0;
  // Copies all the rows just begun without a look at them, if their length is known. False if it is not.
  [[nodiscard]] virtual bool pass_rows() { return false; }
  // Whether more numbers follow the row on its last line.
  [[nodiscard]] virtual bool shares_line() const { return false; }

  // Each rejects a field that is no such number, naming `what` was expected.
  virtual std::uint64_t unsigned_number(std::size_t column, std::string_view what) = 0;
  virtual std::int64_t signed_number(std::size_t column, std::string_view what) = 0;
  virtual double real_number(std::size_t column, std::string_view what) = 0;

  // Writing a row is any number of `replace`, from left to right, and then `copy`.
  virtual void replace(std::size_t column, std::uint64_t number) = 0;
  virtual void copy() = 0;

  // Copies the rest of the section.
  virtual Values pass_values() = 0;
  // Copies the rest of a section that has `count` lines of text, whatever they hold.
  virtual void copy_lines(std::uint64_t count) = 0;
  // Copies the rest of the file.
  virtual void copy_remainder() = 0;

 protected:
  ~Rows() = default;
  void set_keyword(std::string_view keyword) { keyword_ = FixedText<48>().append(keyword); }

 private:
  FixedText<48> keyword_;
};

}  // namespace rf::medit
