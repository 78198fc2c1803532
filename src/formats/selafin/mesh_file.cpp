// The arrays of one Selafin file, all of which go by position.

#include <algorithm>
#include <array>
#include <span>

#include "base/hash.h"
#include "formats/binary/arrays.h"
#include "formats/binary/row_placer.h"
#include "formats/conversion/extras.h"
#include "formats/selafin/selafin.h"

namespace rf::selafin {
namespace {

using Corners = std::array<NodeId, kPrismCorners>;

Corners take_corners(Records& records, Word count) {
  Corners corners{};
  const std::string_view bytes = records.take(count * kIntegerBytes);
  for (std::size_t at = 0; at < bytes.size() / kIntegerBytes; ++at)
    corners[at] = NodeId{records.number_in({bytes.data() + at * kIntegerBytes, kIntegerBytes})};
  return corners;
}

// The order of the corners does not count, since TELEMAC-3D changes it where it cuts prisms into tetrahedra.
std::uint64_t with_element(std::uint64_t fingerprint, std::span<const NodeId> corners) {
  std::uint64_t sum = 0;
  for (const NodeId node : corners) sum += mix64(raw(node));
  return chain_hash(fingerprint, sum);
}

// An element of the lowest layer, by its nodes in the lowest plane. All those above it follow it.
struct Column {
  void push_to(Writer& writer) const {
    writer.push(key);
    for (std::size_t at = 0; at < kTriangleCorners; ++at) {
      writer.push(low_word(raw(old_nodes[at])));
      writer.push(low_word(raw(new_nodes[at])));
    }
  }
  static Column pop_from(Reader& reader) {
    Column column{.key = reader.pop()};
    for (std::size_t at = 0; at < kTriangleCorners; ++at) {
      column.old_nodes[at] = NodeId{reader.pop()};
      column.new_nodes[at] = NodeId{reader.pop()};
    }
    return column;
  }

  Word key = 0;
  Corners old_nodes{};
  Corners new_nodes{};
};

// The steps are in the order of the file.
class FileWalker {
 public:
  FileWalker(Walk& walk, std::string_view path)
      : walk_(walk), workspace_(walk.workspace), records_(workspace_, walk.files, path, walk.output) {
    layout_.header = walk_header(workspace_, records_);
    if (!check_header(workspace_, header_).ok()) return;
    if (header_.interface_nodes != 0 && !(walk.kept.nodes && walk.kept.elements)) {
      (void)workspace_.reject(
          "this is one part of a split mesh, since IPARAM(9) counts ", header_.interface_nodes,
          " interface nodes; give the whole mesh, or join the parts with TELEMAC's gretel first");
    }
    // A conversion takes a file of prisms as one plane and one layer.
    const bool is_whole = walk.ids.extras() != nullptr;
    planes_ = is_whole ? 1 : header_.planes;
    layers_ = is_whole ? 1 : header_.layers();
    corners_ = is_whole ? header_.corners : header_.corners_in_plane();
    node_count_ = header_.nodes / planes_;
    element_count_ = header_.elements / layers_;
  }

  void define_elements(Outline& outline) {
    const Shape flat = corners_ == kTriangleCorners ? Shape::triangle3 : Shape::quadrilateral4;
    const ElementTraits traits{.shape = corners_ == kPrismCorners ? Shape::prism6 : flat};
    Writer answers(workspace_);
    walk_elements([&](Word position, std::span<NodeId> nodes) {
      outline.fingerprint = with_element(outline.fingerprint, nodes);
      const Word key = low_word(raw(walk_.ids.define_element(ElementId{position + 1U}, traits, nodes, {})));
      answers.push(key);
      return key;
    });
    outline.element_count = element_count_;
    outline.element_answers = answers.finish();
  }

  void follow_elements(const Outline& outline) {
    Reader answers(workspace_, outline.element_answers);
    walk_elements([&](Word /*position*/, std::span<NodeId> nodes) {
      for (NodeId& node : nodes) node = walk_.ids.node(node);
      return answers.pop();
    });
  }

  // The ranks are the first array of the nodes, so no more are defined than the file really has.
  void define_nodes(Outline& outline) {
    Writer answers(workspace_);
    records_.open(std::uint64_t{header_.nodes} * kIntegerBytes, kRanks);
    binary::RowPlacer rows(walk_, {1, node_count_}, kIntegerBytes);
    for (Word position = 0; position < node_count_ && workspace_.ok(); ++position) {
      const Word key = low_word(raw(walk_.ids.define_node(NodeId{position + 1U})));
      answers.push(key);
      const std::string_view rank = records_.take(kIntegerBytes);
      if (records_.number_in(rank) != 0) ++outline.boundary_count;
      rows.put(key, rank);
    }
    rows.finish();
    outline.node_count = node_count_;
    outline.node_answers = answers.finish();
    move_planes(outline, planes_ - 1, kIntegerBytes);
    records_.close();
  }

  void follow_ranks(const Outline& outline) { move_array(outline, kIntegerBytes, kRanks); }

  // The tag in the title is often wrong, so the precision goes by the length of the first record of reals.
  void walk_reals(const Outline& outline) {
    const bool is_single = records_.next_length() == low_word(std::uint64_t{header_.nodes} * sizeof(float));
    layout_.real_bytes = is_single ? sizeof(float) : sizeof(double);
    layout_.x_offset = records_.input().offset() + kMarkBytes;
    move_array(outline, layout_.real_bytes, "the x coordinates");
    move_array(outline, layout_.real_bytes, "the y coordinates");
    for (; !walk_end(); ++layout_.steps) {
      records_.open(layout_.real_bytes, "a step's time");
      records_.copy(layout_.real_bytes);
      records_.close();
      for (std::uint64_t at = 0; at < header_.variables && workspace_.ok(); ++at)
        move_array(outline, layout_.real_bytes, "a variable's values");
    }
  }

  [[nodiscard]] const Layout& layout() const { return layout_; }

 private:
  static constexpr std::string_view kRanks = "the boundary ranks (IPOBO)";

  // `answer(position, nodes)` replaces the nodes of an element of the lowest layer, and returns its key.
  template <class Answer>
  void walk_elements(Answer answer) {
    records_.open(std::uint64_t{header_.elements} * header_.corners * kIntegerBytes, "the connectivity");
    Writer columns(workspace_);
    binary::RowPlacer rows = element_placer();
    for (Word position = 0; position < element_count_; ++position) {
      const Corners nodes = take_corners(records_, header_.corners);
      if (!check_nodes(nodes, position)) return;
      Column column{.old_nodes = nodes, .new_nodes = nodes};
      column.key = answer(position, std::span(column.new_nodes).first(corners_));
      put_element(rows, column.key, planes_ == 1 ? column.new_nodes : new_prism(nodes, column, 0, position));
      if (layers_ > 1) column.push_to(columns);
    }
    const Spool lowest = columns.finish();
    rows.finish();
    for (Word layer = 1; layer < layers_ && !lowest.empty() && workspace_.ok(); ++layer)
      walk_layer(layer, lowest);
    records_.close();
  }

  void walk_layer(Word layer, const Spool& lowest) {
    Reader columns(workspace_, lowest);
    binary::RowPlacer rows = element_placer();
    for (Word position = 0; position < element_count_ && workspace_.ok(); ++position) {
      const Column column = Column::pop_from(columns);
      put_element(rows, column.key,
                  new_prism(take_corners(records_, kPrismCorners), column, layer, position));
    }
    rows.finish();
  }

  // Each node stays in its plane. That need not be one of the layer's two, as the results of some runs on
  // tetrahedra show.
  Corners new_prism(Corners nodes, const Column& column, Word layer, Word position) {
    const auto below = std::span(column.old_nodes).first<kTriangleCorners>();
    for (NodeId& node : nodes) {
      const Word index = low_word(raw(node)) - 1;
      const Word shift = index - index % node_count_;
      const auto found = std::ranges::find(below, NodeId{raw(node) - shift});
      if (index >= header_.nodes || found == below.end()) {
        (void)workspace_.reject("prism ", std::uint64_t{layer} * element_count_ + position + 1,
                                " does not stand over triangle ", position + 1,
                                " of the lowest plane, so the mesh is not in TELEMAC's layers");
        break;
      }
      node = NodeId{raw(column.new_nodes[static_cast<std::size_t>(found - below.begin())]) + shift};
    }
    return nodes;
  }

  bool check_nodes(const Corners& nodes, Word position) {
    for (const NodeId node : std::span(nodes).first(corners_)) {
      if (raw(node) - 1 < node_count_) continue;
      (void)workspace_.reject("element ", position + 1, " has node ", raw(node), ", but the ",
                              planes_ == 1 ? "mesh" : "lowest plane", " has nodes 1 to ", node_count_);
    }
    return workspace_.ok();
  }

  binary::RowPlacer element_placer() { return {walk_, {1, element_count_}, header_.corners * kIntegerBytes}; }

  void put_element(binary::RowPlacer& rows, Word key, const Corners& nodes) {
    if (!walk_.output.wanted()) return;
    std::array<char, kPrismCorners * kIntegerBytes> row{};
    for (std::size_t at = 0; at < header_.corners; ++at)
      records_.store_integer(low_word(raw(nodes[at])), &row[at * kIntegerBytes]);
    rows.put(key, {row.data(), header_.corners * kIntegerBytes});
  }

  void move_array(const Outline& outline, std::size_t value_bytes, std::string_view what) {
    records_.open(std::uint64_t{header_.nodes} * value_bytes, what);
    move_planes(outline, planes_, value_bytes);
    records_.close();
  }

  void move_planes(const Outline& outline, Word count, std::size_t value_bytes) {
    if (!walk_.output.wanted()) {
      return binary::copy_bytes(workspace_, records_.input(), walk_.output,
                                std::uint64_t{count} * node_count_ * value_bytes, records_.what());
    }
    for (; count != 0 && workspace_.ok(); --count) {
      Reader keys(workspace_, outline.node_answers);
      binary::RowPlacer rows(walk_, {1, node_count_}, value_bytes);
      while (!keys.done() && workspace_.ok()) rows.put(keys.pop(), records_.take(value_bytes));
      rows.finish();
    }
  }

  // False if another step follows. Many files have been given a line ending, as if they were text.
  bool walk_end() {
    const std::string_view rest = records_.input().peek(kMarkBytes);
    if (!rest.empty() && rest != "\n" && rest != "\r\n") return false;
    records_.copy(rest.size());
    return true;
  }

  Walk& walk_;
  Workspace& workspace_;
  Records records_;
  Layout layout_;
  const Header& header_ = layout_.header;
  // The mesh that is reported, and how often the file repeats it.
  Word node_count_ = 0;
  Word element_count_ = 0;
  Word corners_ = 0;
  Word planes_ = 1;
  Word layers_ = 1;
};

Layout walk_arrays(Walk& walk, Outline& outline) {
  FileWalker file(walk, walk.path);
  file.define_elements(outline);
  file.define_nodes(outline);
  file.walk_reals(outline);
  return file.layout();
}

void finish_scan(Walk& walk, const Layout& layout, const Outline& outline) {
  const Header& header = layout.header;
  Extras* extras = walk.ids.extras();
  IdRules rules;
  if (header.holds_spectra)
    rules.bar_to_node_order = "they are the frequencies and directions of spectra, which go by position";
  if (header.has_prisms() && extras != nullptr && (!header.height || layout.steps == 0))
    rules.bar_to_geometry = "it has no values of ELEVATION Z, which would give the planes their heights";
  walk.ids.set_rules(rules);
  place_nodes(walk, layout, outline.node_count);
  if (extras != nullptr) {
    if (outline.boundary_count != 0) extras->leave("the boundary ranks");
    if (header.has_origin) extras->leave("the origin of the coordinates");
    hand_over_variables(walk, layout, *extras);
  } else if (header.has_prisms()) {
    walk.workspace.warn(walk.path, " repeats one mesh in ", header.planes,
                        " planes; counts, figures and keys are those of one plane");
  }
}

}  // namespace

Outline walk_mesh(Walk& walk) {
  Outline outline;
  const Layout layout = walk_arrays(walk, outline);
  if (walk.purpose == Purpose::scan && walk.workspace.ok()) finish_scan(walk, layout, outline);
  return outline;
}

bool is_on_mesh(Walk& walk, std::string_view path, const Outline& outline) {
  Workspace& workspace = walk.workspace;
  Output nowhere;
  Records records(workspace, walk.files, path, nowhere);
  if (!has_signature(records.input().peek(kFirstVariableOffset))) return false;
  const Header header = walk_header(workspace, records);
  if (header.corners > kPrismCorners || header.interface_nodes != 0 ||
      header.nodes_in_plane() != outline.node_count || header.elements_in_layer() != outline.element_count) {
    return false;
  }
  records.open(std::uint64_t{header.elements} * header.corners * kIntegerBytes, "the connectivity");
  std::uint64_t fingerprint = 0;
  for (Word position = 0; position < outline.element_count && workspace.ok(); ++position) {
    const Corners nodes = take_corners(records, header.corners);
    fingerprint = with_element(fingerprint, std::span(nodes).first(header.corners_in_plane()));
  }
  return workspace.ok() && fingerprint == outline.fingerprint;
}

void walk_file_on_mesh(Walk& walk, std::string_view path, const Outline& outline) {
  FileWalker file(walk, path);
  file.follow_elements(outline);
  file.follow_ranks(outline);
  file.walk_reals(outline);
}

}  // namespace rf::selafin
