#include "formats/data_lines.h"

#include <algorithm>
#include <utility>

namespace rf {
namespace {

std::string_view before(char mark, std::string_view text) { return text.substr(0, text.find(mark)); }

bool has_data(std::string_view text) { return !std::ranges::all_of(text, is_blank); }

}  // namespace

std::string_view take_data_line(std::string_view& head, char comment_mark) {
  while (!head.empty()) {
    const std::string_view line = before('\n', head);
    head.remove_prefix(std::min(line.size() + 1, head.size()));
    if (const std::string_view data = before(comment_mark, line); has_data(data)) return data;
  }
  return {};
}

std::size_t count_fields(std::string_view text) {
  std::size_t count = 0;
  bool in_field = false;
  for (const char letter : text) {
    if (!in_field && !is_blank(letter)) ++count;
    in_field = !is_blank(letter);
  }
  return count;
}

bool only_whole_numbers(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) { return is_digit(letter) || is_blank(letter); });
}

bool DataLines::advance(bool among_rows) {
  if (std::exchange(held_, false)) return walk_.workspace.ok();
  while (input_.next_line(line_)) {
    data_ = before(comment_mark_, line_.text);
    if (has_data(data_)) return true;
    if (among_rows) walk_.output.begin_record(0);
    copy_line();
  }
  return false;
}

bool DataLines::next() {
  walk_.output.end_records();
  return advance(false);
}

bool DataLines::expect(std::string_view what) {
  if (next()) return true;
  (void)walk_.workspace.reject("the file ends before ", what);
  return false;
}

bool DataLines::next_row(std::uint64_t at, std::uint64_t count, std::string_view what) {
  if (advance(true)) return true;
  (void)walk_.workspace.reject("the file ends after ", at, " of ", count, " ", what);
  return false;
}

void DataLines::copy_rest() {
  while (next()) copy_line();
}

void DataLines::finish(std::uint64_t count, std::string_view what) {
  if (next()) (void)walk_.workspace.reject("there are more ", what, " than the ", count, " expected");
}

}  // namespace rf
