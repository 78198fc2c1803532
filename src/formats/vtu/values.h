#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "formats/vtu/document.h"

namespace rf::vtu {

inline constexpr std::size_t kLongestValue = 100;

// A component of a string array runs up to a zero; any other is one value.
inline bool ends_component(const Array& array, std::string_view value) {
  return array.kind != Kind::string || (array.is_text() ? value == "0 " : value[0] == 0);
}

// Reads an array value by value. A value of the wrong sort is rejected, and read as 0.
class ValueReader {
 public:
  ValueReader(Workspace& workspace, const Array& array)
      : workspace_(workspace), array_(array), bytes_(workspace, array.values) {}

  [[nodiscard]] bool done() const { return bytes_.done(); }
  // As it is stored, so text comes with its space. Valid until the next call.
  std::string_view next();
  std::int64_t integer();
  double real();

 private:
  Workspace& workspace_;
  const Array& array_;
  ByteReader bytes_;
  std::array<char, kLongestValue + 1> value_{};
};

// Makes new values for an array of integers, in its own type unless `as_text`.
class IntegerWriter {
 public:
  IntegerWriter(Workspace& workspace, Array& array, bool as_text = false);

  void put(std::int64_t value);
  // Replaces the array's values, which must no longer be read.
  void finish();

 private:
  Workspace& workspace_;
  Array& array_;
  bool as_text_;
  ByteWriter bytes_;
  std::int64_t limit_;
  std::int64_t least_ = 0;
  std::int64_t greatest_ = 0;
};

// Reads the text array that comes next in `input`. The blanks after its last value stay unread, unless there
// are very many.
Status read_words(Workspace& workspace, Input& input, Array& array);
// Writes a text array, with every line laid out as its first was.
void write_words(Workspace& workspace, const Array& array, Output& output);

}  // namespace rf::vtu
