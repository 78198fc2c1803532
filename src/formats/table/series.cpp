// ADCIRC's results in text, such as fort.63: a title, a line of counts, and then for each step a line with
// the time and a row for each node. Its sparse form leaves rows out.

#include "formats/table/table.h"
#include "formats/text/text_parts.h"

namespace rf::table {
namespace {

// Whether the line opens with cells of these kinds: `w` for a whole number, and `r` for one with a point.
bool opens_with(std::string_view line, std::string_view kinds) {
  Cells cells(line, kBlanks);
  std::string_view cell;
  for (const char kind : kinds) {
    if (!cells.next(cell) || !looks_numeric(cell)) return false;
    if (kind == 'w' ? !only_whole_numbers(cell) : cell.find('.') == std::string_view::npos) return false;
  }
  return true;
}

}  // namespace

bool opens_step(std::string_view line) { return opens_with(line, "rw"); }

std::optional<std::uint64_t> rows_in_a_step(Workspace& workspace, Files& files, std::string_view path) {
  Input input(workspace, files, path);
  Line line;
  // The counts are of the steps and of the nodes, and the time between two steps follows them.
  if (!input.next_line(line) || !input.next_line(line) || !opens_with(line.text, "wwrww"))
    return std::nullopt;
  Fields counts(workspace, line.text);
  counts.word();
  std::uint64_t rows = 0;
  if (!parse_unsigned(counts.word(), rows) || !input.next_line(line) || !opens_step(line.text))
    return std::nullopt;
  return rows;
}

}  // namespace rf::table
