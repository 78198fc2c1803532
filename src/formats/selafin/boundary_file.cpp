// The .cli file, which has a line for each boundary node. TELEMAC takes the lines by position, as the way
// around the boundary, so they keep their order.

#include <algorithm>
#include <cstddef>

#include "formats/selafin/selafin.h"
#include "formats/text/text_parts.h"

namespace rf::selafin {
namespace {

// Counted from 1. The last is the line's rank, and anything may follow it.
constexpr std::size_t kNodeColumn = 12;
constexpr std::size_t kColumns = 13;

// Removes the next value from `text`. As in Fortran's list-directed input, blanks or one comma part them.
std::string_view take_value(std::string_view& text) {
  const auto take_while = [&](auto wanted) {
    const std::string_view part(text.begin(), std::ranges::find_if_not(text, wanted));
    text.remove_prefix(part.size());
    return part;
  };
  take_while(is_blank);
  const std::string_view value = take_while([](char letter) { return !is_blank(letter) && letter != ','; });
  take_while(is_blank);
  if (text.starts_with(',')) text.remove_prefix(1);
  return value;
}

// The text of a line's node. Every column must be a number, since a repeat count would shift the others.
std::string_view find_node(Workspace& workspace, std::string_view text) {
  std::string_view node;
  for (std::size_t column = 1; column <= kColumns; ++column) {
    const std::string_view value = take_value(text);
    if (double number = 0; !parse_real(value, number)) {
      (void)workspace.reject("a line of boundary conditions needs ", kColumns, " numbers, but column ",
                             column, value.empty() ? " is missing" : " has ",
                             value.empty() ? "" : excerpt(value).view());
      return {};
    }
    if (column == kNodeColumn) node = value;
  }
  return node;
}

// A number with several spaces before it stands in a column, and stays aligned to the right.
void write_with_node(Output& output, const Line& line, std::string_view old_text, NodeId node) {
  const std::string_view before_node(line.text.data(), old_text.data());
  const std::size_t spaces = before_node.size() - (before_node.find_last_not_of(' ') + 1);
  const std::size_t padding = spaces > 1 ? spaces - 1 : 0;
  LineEditor editor(output, line);
  editor.cut({old_text.data() - padding, padding + old_text.size()});
  output.write_number(raw(node), padding != 0 ? padding + old_text.size() : 0);
  editor.finish();
}

}  // namespace

void walk_boundary_file(Walk& walk, std::string_view path, const Outline& outline) {
  Workspace& workspace = walk.workspace;
  Input input(workspace, walk.files, path);
  std::uint64_t count = 0;
  for (Line line; input.next_line(line);) {
    if (!has_data(line.text)) {
      walk.output.write_line(line);
      continue;
    }
    const std::string_view text = find_node(workspace, line.text);
    std::uint64_t node = 0;
    if (!parse_unsigned(text, node) || node == 0 || node > outline.node_count) {
      (void)workspace.reject("column ", kNodeColumn, " has ", excerpt(text).view(),
                             ", but the mesh has nodes 1 to ", outline.node_count);
      return;
    }
    write_with_node(walk.output, line, text, walk.ids.node(NodeId{node}));
    ++count;
  }
  if (walk.purpose == Purpose::scan && outline.boundary_count != 0 && count != outline.boundary_count) {
    workspace.warn(path, " lists ", count, " boundary nodes, but ", walk.path, " marks ",
                   outline.boundary_count, "; it may be cut off, or be for another mesh");
  }
}

}  // namespace rf::selafin
