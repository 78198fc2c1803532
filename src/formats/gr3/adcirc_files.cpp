// ADCIRC's nodal attributes, and its self-attraction and loading tide.

#include <algorithm>

#include "base/hash.h"
#include "formats/gr3/gr3.h"
#include "formats/side_files/id_list.h"
#include "formats/text/text_parts.h"

namespace rf::gr3 {
namespace {

// The one attribute whose values are nodes.
constexpr std::string_view kCondensedNodes = "condensed_nodes";
constexpr std::uint64_t kMostAttributes = 1000;

struct Attribute {
  std::uint64_t name_hash = 0;
  std::uint64_t values = 0;
  bool holds_nodes = false;
};

Attribute named_by(std::string_view name) {
  Attribute attribute{.holds_nodes = same_letters(name, kCondensedNodes)};
  for (const char letter : name)
    attribute.name_hash = chain_hash(attribute.name_hash, static_cast<unsigned char>(to_upper(letter)));
  return attribute;
}

// Fortran writes n equal values as n*value.
std::uint64_t values_in(std::string_view item) {
  std::uint64_t count = 0;
  return item.find('*') != std::string_view::npos && parse_unsigned(before(item, '*'), count) ? count : 1;
}

// 0 and less stand for no node.
void walk_node_value(Walk& walk, std::string_view item, LineEditor& row) {
  if (double value = 0; parse_real(item.substr(item.find('*') + 1), value) && value <= 0) return;
  Fields field(walk.workspace, item);
  const NodeId node{listed_number(walk.workspace, field, "a node number")};
  row.replace(item, raw(walk.ids.node(node)));
}

// Finishes `row`, and any lines onto which its values run.
void walk_values(Walk& walk, Rows& rows, Items items, LineEditor row, const Attribute& attribute) {
  const auto walk_line = [&](Items& line, LineEditor& editor, std::uint64_t left) {
    while (left != 0 && !line.next().empty()) {
      left -= std::min(left, values_in(line.last()));
      if (attribute.holds_nodes) walk_node_value(walk, line.last(), editor);
    }
    editor.finish();
    return left;
  };
  for (std::uint64_t left = walk_line(items, row, attribute.values); left != 0;) {
    if (!rows.continue_row("the values of an attribute are complete")) return;
    Items more = rows.items();
    LineEditor editor = rows.edit();
    left = walk_line(more, editor, left);
  }
}

Attribute walk_definition(Walk& walk, Rows& rows) {
  if (!rows.expect("the name of an attribute")) return {};
  Attribute attribute = named_by(rows.items().next());
  rows.copy_line();
  rows.copy_text("the units of an attribute");
  attribute.values = rows.copy_count("the number of values at a node");
  if (rows.expect("the default of an attribute"))
    walk_values(walk, rows, rows.items(), rows.edit(), attribute);
  return attribute;
}

void walk_exceptions(Walk& walk, Rows& rows, std::span<const Attribute> defined) {
  if (!rows.expect("the name of an attribute")) return;
  const std::string_view name = rows.items().next();
  const auto attribute = std::ranges::find(defined, named_by(name).name_hash, &Attribute::name_hash);
  if (attribute == defined.end()) {
    (void)walk.workspace.reject("expected the name of an attribute from the head of the file, found ",
                                excerpt(name).view());
    return;
  }
  rows.copy_line();
  const std::uint64_t count = rows.copy_count("the number of nodes that lack the default");
  for (std::uint64_t at = 0; at < count && rows.next_row(at, count, "nodes of an attribute"); ++at) {
    Items items = rows.items();
    const NodeId id = walk.ids.node(NodeId{items.whole_number("a node number")});
    walk_values(walk, rows, items, rows.begin_row(items.last(), raw(id)), *attribute);
  }
}

}  // namespace

void walk_nodal_attributes(Walk& walk, std::string_view path, const Outline& outline) {
  Workspace& workspace = walk.workspace;
  Rows rows(walk, path);
  rows.copy_text("the title");
  if (const std::uint64_t nodes = rows.copy_count("the number of nodes"); nodes != outline.node_count)
    (void)workspace.reject("the file is for ", nodes, " nodes, but ", walk.path, " has ", outline.node_count);
  const std::uint64_t count = rows.copy_count("the number of attributes");
  if (count > kMostAttributes)
    (void)workspace.reject("there are more attributes than the limit of ", kMostAttributes);
  if (!workspace.ok()) return;
  Buffer<Attribute> storage(workspace, count + 1, "the nodal attributes");
  if (!workspace.ok()) return;
  const std::span<Attribute> attributes = storage.first(low_word(count));
  for (Attribute& attribute : attributes) attribute = walk_definition(walk, rows);
  for (std::uint64_t at = 0; at < count; ++at) walk_exceptions(walk, rows, attributes);
  rows.copy_remarks("attributes");
}

void walk_loading_tide(Walk& walk, std::string_view path, const Outline& outline) {
  constexpr int kHeaderLines = 4;
  for (Rows rows(walk, path); rows.next();) {
    rows.copy_line();
    for (int line = 1; line < kHeaderLines; ++line) rows.copy_text("the header of a constituent is complete");
    rows.move_with_nodes(outline.node_count, "nodes of a constituent");
  }
}

}  // namespace rf::gr3
