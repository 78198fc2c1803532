#include "formats/exodus/definitions.h"

#include <algorithm>
#include <array>
#include <optional>

#include "formats/conversion/extras.h"
#include "formats/exodus/element_types.h"
#include "formats/exodus/polyhedra.h"
#include "formats/netcdf/data_cursor.h"

namespace rf::exodus {
namespace {

using netcdf::DataCursor;

// Old files have all the coordinates in one variable, axis by axis.
void open_axis(Walk& walk, const Outline& outline, unsigned axis, DataCursor& cursor) {
  constexpr std::array<std::string_view, 3> kNames{"coordx", "coordy", "coordz"};
  const Variable* own = outline.header().find_variable(kNames[axis]);
  const Variable* variable = own != nullptr ? own : outline.header().find_variable("coord");
  const std::uint64_t bytes =
      variable != nullptr ? outline.node_count() * netcdf::bytes_of(variable->type) : 0;
  if (variable == nullptr || !netcdf::is_real(variable->type) || variable->has_records ||
      outline.role_of(*variable).row_bytes != netcdf::bytes_of(variable->type) ||
      variable->bytes != bytes * (own != nullptr ? 1 : outline.space())) {
    (void)walk.workspace.fail(Code::bad_input, walk.path, ": ", kNames[axis],
                              " is missing, or is not a real for each node");
    return;
  }
  cursor.go_to(*variable, own != nullptr ? 0 : axis * bytes);
}

void place_nodes(Walk& walk, const Outline& outline) {
  const netcdf::Header& header = outline.header();
  std::array<DataCursor, 3> axes{{{walk, header}, {walk, header}, {walk, header}}};
  for (unsigned axis = 0; axis < outline.space(); ++axis) open_axis(walk, outline, axis, axes[axis]);
  if (!walk.ids.wants_points()) return;
  for (Word left = outline.node_count(); left != 0 && walk.workspace.ok(); --left) {
    Point point{};
    for (unsigned axis = 0; axis < outline.space(); ++axis) point[axis] = axes[axis].next_real();
    walk.ids.place_node(point, outline.space());
  }
}

Spool define_nodes(Walk& walk, const Outline& outline) {
  Writer answers(walk.workspace);
  for (Word node = 1; node <= outline.node_count() && walk.workspace.ok(); ++node) {
    const NodeId answer = walk.ids.define_node(NodeId{node});
    if (walk.output.wanted()) answers.push(low_word(raw(answer)));
  }
  if (walk.purpose == Purpose::scan) place_nodes(walk, outline);
  return answers.finish();
}

// A word for each block. It is empty where no one asks.
Spool read_regions(Walk& walk, const Outline& outline) {
  const netcdf::Header& header = outline.header();
  const Variable* property = header.find_variable("eb_prop1");
  if (!walk.ids.wants_traits() || property == nullptr) return {};
  const Variable* second = header.find_variable("eb_prop2");
  if (second != nullptr && header.text(second->label) == kRegionProperty && second->bytes == property->bytes)
    property = second;
  Writer regions(walk.workspace);
  DataCursor cursor(walk, header);
  cursor.go_to(*property);
  for (std::size_t left = outline.blocks().size(); left != 0 && walk.workspace.ok(); --left)
    regions.push(static_cast<Word>(narrow_region(walk, static_cast<std::int64_t>(cursor.next_integer()))));
  return regions.finish();
}

class ElementDefiner {
 public:
  ElementDefiner(Walk& walk, const Outline& outline, const GivenOrder& order)
      : walk_(walk),
        workspace_(walk.workspace),
        outline_(outline),
        has_ranks_(!order.ranks.empty()),
        ranks_(workspace_, order.ranks),
        cursor_(walk, outline.header()) {}

  void run(Answers& answers) {
    const std::span<const Block> blocks = outline_.blocks();
    Reader regions(workspace_, read_regions(walk_, outline_));
    if (walk_.output.wanted()) {
      ids_ = Writer(workspace_);
      connectivity_ = Writer(workspace_);
      answers.extents = Buffer<Answers::Extent>(workspace_, blocks.size(), "the blocks");
    }
    for (std::size_t at = 0; at < blocks.size() && workspace_.ok(); ++at) {
      const auto region = static_cast<std::int32_t>(regions.pop());
      if (blocks[at].count == 0) continue;
      const ScratchAddress start = walk_.output.wanted() ? connectivity_.mark() : ScratchAddress();
      const std::uint64_t words = define_block(blocks[at], region);
      if (walk_.output.wanted()) answers.extents[at] = {start, words};
    }
    answers.of_elements = ids_.finish();
    answers.connectivity = connectivity_.finish();
  }

 private:
  // The length of the row of each of the block's polygons or polyhedra.
  Spool read_sizes(const Block& block) {
    Writer sizes(workspace_);
    cursor_.go_to(*block.sizes);
    std::uint64_t total = 0;
    for (Word left = block.count; left != 0 && workspace_.ok(); --left) {
      const std::uint64_t size = cursor_.next_integer();
      if (size > kMaxElementNodes)
        (void)workspace_.reject("an element has ", size, " nodes; the limit is ", kMaxElementNodes);
      sizes.push(low_word(size));
      total += size;
    }
    if (total * netcdf::bytes_of(block.connectivity->type) != block.connectivity->bytes)
      (void)workspace_.reject("the sizes of a block's elements do not add up to its connectivity");
    return sizes.finish();
  }

  Word next_number() {
    const std::uint64_t number = cursor_.next_integer();
    if (number > kMaxCount)
      (void)workspace_.reject("the connectivity cannot hold ", static_cast<std::int64_t>(number));
    return low_word(number);
  }

  Spool nodes_of_faces(const Variable& variable) {
    if (!faces_) faces_.emplace(walk_, outline_);
    Writer listed(workspace_);
    cursor_.go_to(variable);
    for (std::uint64_t left = variable.bytes / netcdf::bytes_of(variable.type); left != 0 && workspace_.ok();
         --left)
      listed.push(next_number());
    return faces_->nodes_of(listed.finish());
  }

  // Returns the words of the block's records.
  std::uint64_t define_block(const Block& block, std::int32_t region) {
    const Variable& variable = *block.connectivity;
    const std::string_view type = outline_.header().text(variable.label);
    const auto width = low_word(outline_.role_of(variable).row_bytes / netcdf::bytes_of(variable.type));
    Reader face_nodes = block.lists_faces ? Reader(workspace_, nodes_of_faces(variable)) : Reader();
    Reader sizes = block.sizes != nullptr ? Reader(workspace_, read_sizes(block)) : Reader();
    ElementTraits traits = traits_of(type, width, outline_.space());
    traits.region = region;
    // Neighbouring blocks differ in this, so that the runs of the mesh's kinds are its blocks.
    traits.list = list_ ^= 1;
    const bool has_only_nodes = nodes_in_row(type, width) == width;
    cursor_.go_to(variable);
    std::uint64_t words = 0;
    for (Word at = 0; at < block.count && workspace_.ok(); ++at) {
      const Word size = block.sizes != nullptr ? sizes.pop() : width;
      if (!row_.grow(workspace_, size, "an element")) break;
      const std::span<Word> row = row_.first(size);
      for (Word& number : row) number = next_number();
      const ElementId id{std::uint64_t{has_ranks_ ? ranks_.pop() : block.first + at} + 1};
      define_element(id, traits,
                     block.lists_faces ? gather_nodes(face_nodes, size)
                                       : row.first(has_only_nodes ? size : nodes_in_row(type, size)));
      if (walk_.output.wanted()) connectivity_.put(Words(row));
      words += size + 1;
    }
    return words;
  }

  // Those of the next faces, each once, in the order in which they are first met.
  std::span<Word> gather_nodes(Reader& face_nodes, Word face_count) {
    std::size_t count = 0;
    for (; face_count != 0; --face_count) {
      for (Word left = face_nodes.pop(); left != 0 && workspace_.ok(); --left) {
        const Word node = face_nodes.pop();
        if (std::ranges::count(gathered_.first(count), node) != 0) continue;
        if (count == kMaxElementNodes)
          (void)workspace_.reject("a polyhedron has more nodes than the limit of ", count);
        if (gathered_.grow(workspace_, count + 1, "an element")) gathered_[count++] = node;
      }
    }
    return gathered_.first(count);
  }

  // Replaces `nodes` by their answers.
  void define_element(ElementId id, const ElementTraits& traits, std::span<Word> nodes) {
    if (!workspace_.ok() || !nodes_.grow(workspace_, nodes.size(), "an element")) return;
    std::ranges::transform(nodes, nodes_.begin(), [](Word node) { return NodeId{node}; });
    id = walk_.ids.define_element(id, traits, nodes_.first(nodes.size()), to_gmsh_order(traits.shape));
    if (!walk_.output.wanted()) return;
    for (std::size_t at = 0; at < nodes.size(); ++at) nodes[at] = low_word(raw(nodes_[at]));
    ids_.push(low_word(raw(id)));
  }

  Walk& walk_;
  Workspace& workspace_;
  const Outline& outline_;
  bool has_ranks_;
  Reader ranks_;
  DataCursor cursor_;
  Writer ids_;
  Writer connectivity_;
  Buffer<NodeId> nodes_;
  Buffer<Word> row_;
  Buffer<Word> gathered_;
  std::optional<Faces> faces_;
  std::uint8_t list_ = 0;
};

}  // namespace

Answers define_mesh(Walk& walk, const Outline& outline, const GivenOrder& order) {
  Answers answers;
  answers.of_nodes = define_nodes(walk, outline);
  ElementDefiner(walk, outline, order).run(answers);
  return answers;
}

}  // namespace rf::exodus
