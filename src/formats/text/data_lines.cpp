#include "formats/text/data_lines.h"

#include <utility>

#include "formats/text/text_parts.h"

namespace rf {

bool DataLines::advance(bool among_rows) {
  if (std::exchange(held_, false)) return walk_.workspace.ok();
  while (input_.next_line(line_)) {
    data_ = before(line_.text, comment_mark_);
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
  walk_.output.end_records();
  return continue_row(what);
}

bool DataLines::continue_row(std::string_view what) {
  if (advance(false)) return true;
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
