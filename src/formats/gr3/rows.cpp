#include "formats/gr3/rows.h"

#include <utility>

#include "formats/text/text_parts.h"

namespace rf::gr3 {
namespace {

bool parts_values(char letter) { return is_blank(letter) || letter == ','; }
bool opens_remark(char letter) { return letter == '!' || letter == '='; }

}  // namespace

std::string_view Items::next() {
  std::size_t start = 0;
  while (start < rest_.size() && parts_values(rest_[start])) ++start;
  std::size_t stop = start;
  while (stop < rest_.size() && !parts_values(rest_[stop]) && !opens_remark(rest_[stop])) ++stop;
  last_ = rest_.substr(start, stop - start);
  rest_.remove_prefix(stop);
  return last_;
}

void Items::reject_last(std::string_view what) {
  if (last_.empty()) (void)context_.reject("expected ", what, ", but the line ends");
  (void)context_.reject("expected ", what, ", found ", excerpt(last_).view());
}

std::uint64_t Items::whole_number(std::string_view what) {
  if (std::uint64_t value = 0; parse_unsigned(next(), value)) return value;
  reject_last(what);
  return 0;
}

double Items::real_number(std::string_view what) {
  if (double value = 0; parse_real(next(), value)) return value;
  reject_last(what);
  return 0;
}

bool Rows::advance(bool among_rows) {
  if (std::exchange(held_, false)) return walk_.workspace.ok();
  while (input_.next_line(line_)) {
    if (has_data(line_.text)) return true;
    if (among_rows) walk_.output.begin_record(0);
    copy_line();
  }
  return false;
}

void Rows::copy_text(std::string_view what) {
  walk_.output.end_records();
  if (input_.next_line(line_)) return copy_line();
  (void)walk_.workspace.reject("the file ends before ", what);
}

bool Rows::next() {
  walk_.output.end_records();
  return advance(false);
}

bool Rows::expect(std::string_view what) {
  walk_.output.end_records();
  return continue_row(what);
}

bool Rows::continue_row(std::string_view what) {
  if (advance(false)) return true;
  (void)walk_.workspace.reject("the file ends before ", what);
  return false;
}

std::uint64_t Rows::copy_count(std::string_view what) {
  if (!expect(what)) return 0;
  copy_line();
  return items().whole_number(what);
}

bool Rows::next_row(std::uint64_t at, std::uint64_t count, std::string_view what) {
  if (advance(true)) return true;
  (void)walk_.workspace.reject("the file ends after ", at, " of ", count, " ", what);
  return false;
}

void Rows::check_position(Items& items, std::uint64_t position, std::string_view noun) {
  const std::uint64_t stated = items.whole_number("the number of the row");
  if (stated == position) return;
  (void)walk_.workspace.reject("row ", position, " is numbered ", stated, ", so it is unclear which ", noun,
                               " it belongs to");
}

LineEditor Rows::begin_row(std::string_view field, std::uint64_t id) {
  walk_.output.begin_record(id + 1);
  LineEditor row = edit();
  row.replace(field, id);
  return row;
}

void Rows::copy_rest() {
  while (next()) copy_line();
}

void Rows::copy_remarks(std::string_view what) {
  for (; next(); copy_line()) {
    if (double number = 0; parse_real(items().next(), number))
      (void)walk_.workspace.reject("numbers follow the last of the ", what,
                                   "; cannot tell whether they are ids");
  }
}

}  // namespace rf::gr3
