#include "formats/gmsh/cursor.h"

#include <bit>
#include <utility>

#include "formats/text/byte_order.h"

namespace rf::gmsh {

Cursor::Cursor(Walk& walk)
    : workspace_(walk.workspace),
      output_(walk.output),
      input_(walk.workspace, walk.files, walk.path),
      checks_(walk.purpose == Purpose::scan) {}

void Cursor::begin_row(std::string_view what, std::size_t bytes) {
  row_name_ = what;
  wraps_ = false;
  if (binary_) return take(bytes);
  next_line();
}

void Cursor::end_row() {
  if (!binary_ && checks_ && !fields_->done()) fields_->expect_end(row_name_);
  copy_rest();
}

void Cursor::copy_rest() {
  if (output_.wanted() && workspace_.ok()) {
    output_.write({copied_, end_});
    if (!binary_) output_.write(line_.ending);
  }
  copied_ = end_;
}

void Cursor::next_line() {
  do {
    if (!input_.next_line(line_) || (!line_.complete && !line_.text.starts_with('$'))) {
      (void)workspace_.reject("the file is cut off: expected ", row_name_);
      line_ = {};
    }
    fields_.emplace(workspace_, line_.text);
  } while (fields_->done() && workspace_.ok());
  if (fields_->rest().starts_with('$')) {
    (void)workspace_.reject("expected ", row_name_, " but found ", excerpt(fields_->rest()).view(),
                            ": the section holds less than its counts say");
  }
  copied_ = line_.text.data();
  end_ = copied_ + line_.text.size();
}

void Cursor::wrap() {
  if (!fields_->done()) return;
  copy_rest();
  next_line();
}

void Cursor::take(std::size_t bytes) {
  std::string_view taken = input_.take(bytes);
  if (taken.size() < bytes) {
    (void)workspace_.reject("the file is cut off, or a count is too large: expected ", row_name_);
    taken = {};
  }
  copied_ = next_ = taken.data();
  end_ = next_ + taken.size();
}

std::uint64_t Cursor::bits(std::size_t width) {
  if (next_ == end_) {
    copy_rest();
    take(width);
  }
  if (!workspace_.ok()) return 0;
  last_ = {next_, width};
  next_ += width;
  return integer_in(last_, big_endian_);
}

std::uint64_t Cursor::binary_number(std::string_view what, std::size_t width) {
  const std::uint64_t value = bits(width);
  if (value >> 63 == 0) return value;
  (void)workspace_.reject("expected ", what, " but found a negative number");
  return 0;
}

void Cursor::write_binary(std::uint64_t value, std::size_t width) {
  write_integer(output_, value, width, big_endian_);
}

void Cursor::write_row(std::initializer_list<Number> numbers) {
  for (const Number& number : numbers) {
    if (binary_) {
      write_binary(number.value, number.width);
      continue;
    }
    if (&number != numbers.begin()) output_.write(" ");
    if (number.is_signed) {
      output_.write_signed(static_cast<std::int64_t>(number.value));
    } else {
      output_.write_number(number.value);
    }
  }
  if (!binary_) output_.write(ending_);
}

std::int32_t Cursor::signed_int(std::string_view what) {
  if (binary_) return static_cast<std::int32_t>(bits(kInt));
  if (wraps_) wrap();
  const bool negative = !fields_->done() && fields_->rest().front() == '-';
  // The unsigned reader is the quick one.
  const std::int64_t value =
      negative ? fields_->signed_number(what) : static_cast<std::int64_t>(fields_->unsigned_number(what));
  last_ = fields_->last();
  if (!std::in_range<std::int32_t>(value)) {
    (void)workspace_.reject("expected ", what, " of 32 bits but found ", excerpt(last_).view());
  }
  return static_cast<std::int32_t>(value);
}

double Cursor::real(std::string_view what) {
  if (binary_) return std::bit_cast<double>(bits(kReal));
  if (wraps_) wrap();
  const double value = fields_->real_number(what);
  last_ = fields_->last();
  return value;
}

void Cursor::pass_ints(std::uint64_t count, std::string_view what) {
  for (; count != 0 && workspace_.ok(); --count) signed_int(what);
}

void Cursor::pass_reals(std::uint64_t count, std::string_view what) {
  for (; count != 0 && workspace_.ok(); --count) {
    if (binary_) {
      real(what);
      continue;
    }
    if (wraps_) wrap();
    if (checks_) {
      fields_->pass_real(what);
    } else {
      fields_->word();
    }
  }
}

bool Cursor::pass_word(std::string_view word) {
  if (wraps_) wrap();
  if (!same_letters(Fields(*fields_).word(), word)) return false;
  fields_->word();
  return true;
}

std::uint64_t Cursor::count_row(std::string_view what, std::size_t width) {
  begin_row(what);
  const std::uint64_t count = number(what, width);
  end_row();
  return count;
}

}  // namespace rf::gmsh
