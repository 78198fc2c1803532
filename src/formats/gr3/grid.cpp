// The nodes and elements of a grid, and of the files that repeat it with other values in place of the depths.

#include <array>
#include <bit>

#include "base/hash.h"
#include "formats/gr3/gr3.h"
#include "formats/text/text_parts.h"

namespace rf::gr3 {
namespace {

constexpr std::size_t kMostCorners = 4;

// What follows the number of an element.
struct Corners {
  Corners(Context& context, Items& items)
      : count(low_word(std::min<std::uint64_t>(items.whole_number("the number of corners"), kNoWord))) {
    if (count != 3 && count != kMostCorners) {
      (void)context.reject("an element has ", excerpt(items.last()).view(), " corners; it must have 3 or 4");
      count = 0;
    }
    for (std::size_t at = 0; at < count; ++at) {
      nodes[at] = NodeId{items.whole_number("a node number")};
      texts[at] = items.last();
    }
  }

  void finish(LineEditor row) const {
    for (std::size_t at = 0; at < count; ++at) row.replace(texts[at], raw(nodes[at]));
    row.finish();
  }

  std::size_t count;
  std::array<NodeId, kMostCorners> nodes{};
  std::array<std::string_view, kMostCorners> texts;
};

void walk_header(Rows& rows, Outline& outline) {
  rows.copy_text("the title");
  if (!rows.expect("the numbers of elements and nodes")) return;
  Items counts = rows.items();
  outline.element_count = counts.whole_number("the number of elements");
  outline.node_count = counts.whole_number("the number of nodes");
  rows.copy_line();
}

void walk_nodes(Walk& walk, Rows& rows, Outline& outline) {
  // A depth is not in the units of a longitude, so only a conversion or a comparison gets it.
  const unsigned dimension = walk.ids.wants_traits() ? 3 : 2;
  for (std::uint64_t at = 0; at < outline.node_count && rows.next_row(at, outline.node_count, "nodes");
       ++at) {
    Items items = rows.items();
    const NodeId old_id{items.whole_number("a node number")};
    const std::string_view text = items.last();
    Point point{};
    if (walk.purpose == Purpose::scan || at < Fingerprint::kRows)
      point = {items.real_number("a coordinate"), items.real_number("a coordinate"),
               items.real_number("a depth")};
    if (!walk.workspace.ok()) return;
    if (at < Fingerprint::kRows) outline.fingerprint.add_point(point[0], point[1]);
    if (raw(old_id) != at + 1) outline.in_sequence = false;
    const NodeId id = walk.ids.define_node(old_id);
    walk.ids.place_node({point[0], point[1], dimension == 3 ? point[2] : 0}, dimension);
    if (walk.output.wanted()) rows.begin_row(text, raw(id)).finish();
  }
  walk.output.end_records();
}

void walk_elements(Walk& walk, Rows& rows, Outline& outline) {
  const std::uint64_t count = outline.element_count;
  for (std::uint64_t at = 0; at < count && rows.next_row(at, count, "elements"); ++at) {
    Items items = rows.items();
    const ElementId old_id{items.whole_number("an element number")};
    const std::string_view text = items.last();
    Corners corners(walk.workspace, items);
    if (!walk.workspace.ok()) return;
    const std::span<NodeId> nodes = std::span(corners.nodes).first(corners.count);
    if (at < Fingerprint::kRows) {
      for (const NodeId node : nodes) outline.fingerprint.add_node_of_element(raw(node));
    }
    if (raw(old_id) != at + 1) outline.in_sequence = false;
    const Shape shape = nodes.size() == 3 ? Shape::triangle3 : Shape::quadrilateral4;
    const ElementId id = walk.ids.define_element(old_id, {shape}, nodes, {});
    if (walk.output.wanted()) corners.finish(rows.begin_row(text, raw(id)));
  }
}

// Reads a file that may be anything, and so takes what is no number for 0.
class Peeker {
 public:
  Peeker(Walk& walk, std::string_view path)
      : context_(walk.workspace), input_(walk.workspace, walk.files, path) {
    Line title;
    (void)input_.next_line(title);
  }

  bool next() {
    for (Line line; input_.next_line(line);) {
      items_.emplace(context_, line.text);
      if (has_data(line.text)) return true;
    }
    return false;
  }
  double number() {
    double value = 0;
    return parse_real(items_->next(), value) ? value : 0;
  }
  std::uint64_t whole_number() {
    std::uint64_t value = 0;
    return parse_unsigned(items_->next(), value) ? value : 0;
  }

 private:
  Context& context_;
  Input input_;
  std::optional<Items> items_;
};

}  // namespace

void Fingerprint::add_point(double x, double y) {
  points = chain_hash(chain_hash(points, std::bit_cast<std::uint64_t>(x)), std::bit_cast<std::uint64_t>(y));
}

void Fingerprint::add_node_of_element(std::uint64_t id) { elements = chain_hash(elements, id); }

Outline walk_grid(Walk& walk) {
  Outline outline;
  Rows rows(walk, walk.path);
  walk_header(rows, outline);
  walk_nodes(walk, rows, outline);
  walk_elements(walk, rows, outline);
  walk_boundaries(walk, rows, true);
  return outline;
}

// Its coordinates may be projected or rounded, and its elements are optional, so either may vouch for it.
bool repeats_grid(Walk& walk, std::string_view path, const Outline& outline) {
  Peeker file(walk, path);
  if (!file.next() || file.whole_number() != outline.element_count ||
      file.whole_number() != outline.node_count)
    return false;
  Fingerprint own;
  for (std::uint64_t at = 0; at < outline.node_count; ++at) {
    if (!file.next()) return false;
    if (at >= Fingerprint::kRows) continue;
    (void)file.number();
    const double x = file.number();
    own.add_point(x, file.number());
    if (at + 1 == std::min(Fingerprint::kRows, outline.node_count) &&
        own.points == outline.fingerprint.points)
      return true;
  }
  for (std::uint64_t at = 0; at < std::min(Fingerprint::kRows, outline.element_count); ++at) {
    if (!file.next()) return at == 0;
    (void)file.number();
    for (std::uint64_t left = std::min<std::uint64_t>(file.whole_number(), kMostCorners); left != 0; --left)
      own.add_node_of_element(file.whole_number());
  }
  return own.elements == outline.fingerprint.elements;
}

void walk_repeated_grid(Walk& walk, std::string_view path, const Outline& outline) {
  Rows rows(walk, path);
  Outline own;
  walk_header(rows, own);
  rows.move_with_nodes(outline.node_count, "nodes");
  if (!rows.peek()) return;
  const std::uint64_t count = outline.element_count;
  for (std::uint64_t at = 0; at < count && rows.next_row(at, count, "elements"); ++at) {
    Items items = rows.items();
    rows.check_position(items, at + 1, "element");
    const std::string_view text = items.last();
    Corners corners(walk.workspace, items);
    for (NodeId& node : std::span(corners.nodes).first(corners.count)) node = walk.ids.node(node);
    corners.finish(rows.begin_row(text, raw(walk.ids.element(ElementId{at + 1}))));
  }
  walk_boundaries(walk, rows, false);
}

}  // namespace rf::gr3
