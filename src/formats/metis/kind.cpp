#include "formats/metis/kind.h"

#include <optional>

#include "formats/text/text_parts.h"

namespace rf::metis {

Kind kind_of(std::string_view head) {
  const std::string_view header = take_data_line(head, kCommentMark);
  const std::string_view first_row = take_data_line(head, kCommentMark);
  const std::size_t numbers = count_fields(header);
  if (numbers == 0 || numbers > 4 || !only_whole_numbers(header) || !only_whole_numbers(first_row)) {
    return Kind::neither;
  }
  if (numbers != 2) return numbers == 1 ? Kind::mesh : Kind::graph;

  // The second number counts an element's weights, which its line must exceed, or a graph's edges, which
  // no vertex's line can.
  const std::string_view both = trimmed(header);
  std::uint64_t second = 0;
  if (!parse_unsigned(both.substr(both.find_last_not_of("0123456789") + 1), second)) return Kind::neither;
  return count_fields(first_row) > second ? Kind::mesh : Kind::graph;
}

bool opens_with_count_of_lines(Workspace& workspace, Input& input) {
  std::optional<std::uint64_t> announced;
  std::uint64_t with_data = 0;
  std::uint64_t blank = 0;
  for (Line line; input.next_line(line);) {
    if (!has_data(before(line.text, kCommentMark))) {
      blank += announced && !has_data(line.text) ? 1 : 0;
    } else if (announced) {
      ++with_data;
    } else if (!parse_unsigned(Fields(workspace, line.text).word(), announced.emplace())) {
      return false;
    }
  }
  // A graph has a blank line for a vertex without edges.
  return announced && *announced >= with_data && *announced <= with_data + blank;
}

}  // namespace rf::metis
