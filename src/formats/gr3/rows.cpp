#include "formats/gr3/rows.h"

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

std::uint64_t Items::whole_number(std::string_view what) {
  if (std::uint64_t value = 0; parse_unsigned(next(), value)) return value;
  if (last_.empty()) (void)context_.reject("expected ", what, ", but the line ends");
  (void)context_.reject("expected ", what, ", found ", excerpt(last_).view());
  return 0;
}

void Rows::copy_text(std::string_view what) {
  walk_.output.end_records();
  if (Line line; input_.next_line(line)) return walk_.output.write_line(line);
  (void)walk_.workspace.reject("the file ends before ", what);
}

std::uint64_t Rows::copy_count(std::string_view what) {
  if (!expect(what)) return 0;
  copy_line();
  return items().whole_number(what);
}

void Rows::check_position(Items& items, std::uint64_t position, std::string_view noun) {
  const std::uint64_t stated = items.whole_number("the number of the row");
  if (stated == position) return;
  (void)walk_.workspace.reject("row ", position, " is numbered ", stated, ", so it is unclear which ", noun,
                               " it belongs to");
}

void Rows::move_with_nodes(std::uint64_t count, std::string_view what) {
  for (std::uint64_t at = 0; at < count && next_row(at, count, what); ++at) {
    Items row = items();
    check_position(row, at + 1, "node");
    begin_row(row.last(), raw(walk_.ids.node(NodeId{at + 1}))).finish();
  }
}

void Rows::copy_remarks(std::string_view what) {
  for (; next(); copy_line()) {
    if (double number = 0; parse_real(items().next(), number))
      (void)walk_.workspace.reject("numbers follow the last of the ", what,
                                   "; cannot tell whether they are ids");
  }
}

}  // namespace rf::gr3
