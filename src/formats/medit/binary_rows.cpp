#include "formats/medit/binary_rows.h"

#include <algorithm>

#include "formats/binary/arrays.h"
#include "formats/text/byte_order.h"

namespace rf::medit {

BinaryRows::BinaryRows(Workspace& workspace, Files& files, std::string_view path, Output& output)
    : workspace_(workspace), output_(output), input_(workspace, files, path) {
  const std::string_view header = binary::take_whole(workspace, input_, kHeaderBytes, "its header");
  if (const std::optional<BinaryForm> form = binary_form_of(header)) {
    form_ = *form;
    output.write(header);
  } else {
    (void)workspace.reject("a binary Medit file must start with the number 1 and a version from 1 to 4");
  }
}

std::uint64_t BinaryRows::copy_integer(std::size_t width, std::string_view what) {
  const std::string_view bytes = binary::take_whole(workspace_, input_, width, what);
  output_.write(bytes);
  return integer_in(bytes, form_.big_endian);
}

bool BinaryRows::next_keyword() {
  if (!workspace_.ok()) return false;
  if (section_end_ && input_.offset() != *section_end_) {
    (void)workspace_.reject(keyword(), " is longer than its count says: its rows end at byte ",
                            input_.offset(), ", but the next keyword is at byte ", *section_end_);
    return false;
  }
  if (input_.at_end()) {
    if (section_end_) (void)workspace_.reject("the file is cut off: it ends where a keyword should be");
    return false;
  }
  const std::uint64_t code = copy_integer(kShortBytes, "a keyword");
  const std::string_view name = keyword_of_code(code);
  set_keyword(name.empty() ? FixedText<48>().append("code ", code).view() : name);
  // Some writers give End no offset, and no reader follows it.
  if (name == "End") return workspace_.ok();
  const std::uint64_t offset = copy_integer(form_.offset_bytes, keyword());
  section_end_ = offset != 0 ? std::optional(offset) : std::nullopt;
  if (offset != 0 && offset < input_.offset())
    (void)workspace_.reject(keyword(), " puts the next keyword at byte ", offset, ", which is not after it");
  if (name == "FloatingPointPrecision") follow_precision();
  return workspace_.ok();
}

// libMeshb writes the reals after this keyword in the precision that it states, whatever the version.
void BinaryRows::follow_precision() {
  const std::uint64_t bits = integer_in(input_.peek(form_.integer_bytes), form_.big_endian);
  if (bits == 32 || bits == 64) form_.real_bytes = low_word(bits / 8);
}

void BinaryRows::begin_rows(std::uint64_t count, Layout layout) {
  layout_ = layout;
  row_count_ = count;
  row_bytes_ = form_.row_bytes(layout);
  integer_bytes_ = form_.integer_bytes_in(layout);
  const std::uint64_t end = input_.offset() + count * row_bytes_;
  if (section_end_ && end > *section_end_) {
    (void)workspace_.reject(keyword(), " is shorter than its count says: its rows would end at byte ", end,
                            ", but the next keyword is at byte ", *section_end_);
  }
}

bool BinaryRows::next_row() {
  row_ = binary::take_whole(workspace_, input_, row_bytes_, keyword());
  copied_ = 0;
  return !row_.empty();
}

bool BinaryRows::pass_rows() {
  binary::copy_bytes(workspace_, input_, output_, row_count_ * row_bytes_, keyword());
  return true;
}

std::size_t BinaryRows::reals_before(std::size_t column) const {
  return column > layout_.leading_integers ? std::min(column - layout_.leading_integers, layout_.reals) : 0;
}

std::size_t BinaryRows::start_of(std::size_t column) const {
  const std::size_t reals = reals_before(column);
  return (column - reals) * integer_bytes_ + reals * form_.real_bytes;
}

std::uint64_t BinaryRows::bits_at(std::size_t column, std::size_t width) const {
  const char* const start = row_.data() + start_of(column);
  // With a constant width, the compiler unrolls the loop over the bytes.
  return width == 4 ? integer_in({start, 4}, form_.big_endian) : integer_in({start, 8}, form_.big_endian);
}

std::int64_t BinaryRows::signed_number(std::size_t column, std::string_view /*what*/) {
  return signed_from(bits_at(column, integer_bytes_), integer_bytes_);
}

std::uint64_t BinaryRows::unsigned_number(std::size_t column, std::string_view what) {
  const std::int64_t value = signed_number(column, what);
  if (value >= 0) return static_cast<std::uint64_t>(value);
  (void)workspace_.reject("expected ", what, " in ", keyword(), ", but found ", value);
  return 0;
}

double BinaryRows::real_number(std::size_t column, std::string_view what) {
  const bool is_integer = reals_before(column + 1) == reals_before(column);
  if (is_integer) return static_cast<double>(signed_number(column, what));
  return real_from(bits_at(column, form_.real_bytes), form_.real_bytes);
}

void BinaryRows::replace(std::size_t column, std::uint64_t number) {
  if (!output_.wanted()) return;
  const std::size_t start = start_of(column);
  output_.write(row_.substr(copied_, start - copied_));
  write_integer(output_, number, integer_bytes_, form_.big_endian);
  copied_ = start + integer_bytes_;
}

void BinaryRows::copy() {
  if (output_.wanted()) output_.write(row_.substr(copied_));
  copied_ = row_.size();
}

// Nothing tells an integer from a real, so any of the values may be an integer.
Values BinaryRows::pass_values() {
  if (!section_end_) (void)workspace_.reject(keyword(), " does not say where the next keyword is");
  if (!section_end_ || !workspace_.ok()) return {};
  const std::uint64_t bytes = *section_end_ - input_.offset();
  binary::copy_bytes(workspace_, input_, output_, bytes, keyword());
  const std::uint64_t count = (bytes + form_.integer_bytes - 1) / form_.integer_bytes;
  return {.count = count, .whole_numbers = count, .first = {}};
}

void BinaryRows::copy_remainder() {
  while (!input_.at_end()) output_.write(input_.take(workspace_.frame_words()));
}

}  // namespace rf::medit
