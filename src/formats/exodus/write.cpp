// Writes a mesh from another format as Exodus II, with a block for each shape in each region.

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "formats/conversion/writing.h"
#include "formats/exodus/element_types.h"
#include "formats/exodus/exodus.h"
#include "formats/exodus/outline.h"
#include "formats/netcdf/header_writer.h"
#include "formats/text/byte_order.h"

namespace rf::exodus {
namespace {

using netcdf::HeaderWriter;
using netcdf::List;
using netcdf::Type;

constexpr std::size_t kNameBytes = 33;
constexpr std::array<std::string_view, 3> kAxisNames{"x", "y", "z"};

// The dimensions that every file has, in their order. Two more follow for each block.
enum Axis : Word {
  kLenName,
  kLenString,
  kLenLine,
  kFour,
  kTimeStep,
  kNumDim,
  kNumNodes,
  kNumElem,
  kNumBlocks,
  kAxes
};

struct NewBlock {
  [[nodiscard]] std::pair<std::int32_t, Shape> key() const { return {region, shape}; }

  std::int32_t region = 0;
  Shape shape = Shape::unknown;
  Word count = 0;
  Word id = 0;
  // The position of its last element so far.
  Word position = 0;
};

class MeshWriter {
 public:
  MeshWriter(Workspace& workspace, MeshSource& mesh, Output& output)
      : workspace_(workspace), mesh_(mesh), output_(output) {}

  Status run() {
    RF_TRY(list_blocks());
    give_ids();
    Output nowhere;
    HeaderWriter counting(nowhere, version());
    write_header(counting, 0);
    HeaderWriter writer(output_, version());
    write_header(writer, counting.bytes());
    write_nodes();
    write_blocks();
    return workspace_.status();
  }

 private:
  std::span<NewBlock> blocks() { return blocks_.first(block_count_); }

  // Where the element's block is, or would be.
  NewBlock* find_block(const SourceElement& element) {
    return std::ranges::lower_bound(
        blocks_.data(), blocks_.data() + block_count_,
        std::pair(element.traits.region, shape_to_write(element, mesh_.dimension())), {}, &NewBlock::key);
  }

  Status list_blocks() {
    bool has_solids = false;
    for (const SourceElement& element : elements_in(mesh_)) {
      const NewBlock own{element.traits.region, shape_to_write(element, mesh_.dimension())};
      if (type_of(own.shape, 0).empty() || shape_node_count(own.shape) != element.nodes.size()) {
        return workspace_.fail(Code::bad_input, "an Exodus file cannot hold element ", element.id,
                               ": its shape is ", shape_name(own.shape), ", with ", element.nodes.size(),
                               " nodes", note_on(own.shape));
      }
      if (!blocks_.grow(workspace_, block_count_ + 1, "the blocks")) return workspace_.status();
      NewBlock* const block = find_block(element);
      if (NewBlock* end = blocks_.data() + block_count_; block == end || block->key() != own.key()) {
        std::move_backward(block, end, end + 1);
        *block = own;
        ++block_count_;
      }
      ++block->count;
      has_solids = has_solids || shape_dimension(own.shape) == 3;
    }
    space_ = has_solids ? 3 : plane_or_space(mesh_, false);
    if (block_count_ != 0) return workspace_.status();
    return workspace_.fail(Code::bad_input, "an Exodus file needs elements, and the mesh has none");
  }

  // A block's id is its region, if all those are positive and differ. Otherwise the blocks are counted.
  void give_ids() {
    const std::span<NewBlock> all = blocks();
    ids_are_regions_ =
        all.front().region > 0 && std::ranges::adjacent_find(all, {}, &NewBlock::region) == all.end();
    Word before = 0;
    for (Word at = 0; at < all.size(); ++at) {
      all[at].id = ids_are_regions_ ? static_cast<Word>(all[at].region) : at + 1;
      all[at].position = std::exchange(before, before + all[at].count);
    }
  }

  static std::uint64_t bytes_of(const NewBlock& block) {
    return std::uint64_t{block.count} * shape_node_count(block.shape) * sizeof(Word);
  }

  // More programs read CDF-2, but none of its variables may reach 4 GiB.
  netcdf::Version version() {
    std::uint64_t largest =
        std::max(mesh_.node_count() * sizeof(double), mesh_.element_count() * sizeof(Word));
    for (const NewBlock& block : blocks()) largest = std::max(largest, bytes_of(block));
    return largest < kNoWord - 3 ? netcdf::Version::wide_offsets : netcdf::Version::wide_data;
  }

  static FixedText<31> numbered(std::string_view stem, std::size_t block) {
    return FixedText<31>().append(stem, block + 1);
  }

  void write_dimensions(HeaderWriter& writer) {
    using Named = std::pair<std::string_view, std::uint64_t>;
    const std::array<Named, kAxes> axes{{{"len_name", kNameBytes},
                                         {"len_string", kNameBytes},
                                         {"len_line", 81},
                                         {"four", 4},
                                         {"time_step", 0},
                                         {"num_dim", space_},
                                         {"num_nodes", mesh_.node_count()},
                                         {"num_elem", mesh_.element_count()},
                                         {"num_el_blk", block_count_}}};
    writer.list(List::dimensions, axes.size() + 2 * block_count_);
    for (const auto& [name, length] : axes) writer.dimension(name, length);
    for (std::size_t at = 0; at < block_count_; ++at) {
      writer.dimension(numbered("num_el_in_blk", at).view(), blocks_[at].count);
      writer.dimension(numbered("num_nod_per_el", at).view(), shape_node_count(blocks_[at].shape));
    }
  }

  static void write_attributes(HeaderWriter& writer) {
    constexpr float kExodusVersion = 6.02F;
    writer.list(List::attributes, 7);
    writer.attribute("api_version", Type::float32, std::bit_cast<Word>(kExodusVersion));
    writer.attribute("version", Type::float32, std::bit_cast<Word>(kExodusVersion));
    writer.attribute("floating_point_word_size", Type::int32, sizeof(double));
    // It says that each axis has a variable of its own.
    writer.attribute("file_size", Type::int32, 1);
    writer.attribute("maximum_name_length", Type::int32, kNameBytes - 1);
    writer.attribute("int64_status", Type::int32, 0);
    writer.text_attribute("title", "Written by refront");
  }

  // The data starts at `begin`.
  void write_header(HeaderWriter& writer, std::uint64_t begin) {
    writer.begin();
    write_dimensions(writer);
    write_attributes(writer);
    using Attribute = std::pair<std::string_view, std::string_view>;
    const auto variable = [&](std::string_view name, std::initializer_list<Word> axes, Type type,
                              std::uint64_t bytes, Attribute attribute = {}) {
      writer.begin_variable(name, {axes.begin(), axes.size()});
      writer.list(List::attributes, attribute.first.empty() ? 0 : 1);
      if (!attribute.first.empty()) writer.text_attribute(attribute.first, attribute.second);
      writer.end_variable(type, bytes, std::exchange(begin, begin + netcdf::padded(bytes)));
    };
    const std::uint64_t property_bytes = block_count_ * sizeof(Word);
    writer.list(List::variables, 5 + space_ + block_count_ + (ids_are_regions_ ? 0 : 1));
    variable("coor_names", {kNumDim, kLenName}, Type::text, space_ * kNameBytes);
    for (const std::string_view axis : std::span(kAxisNames).first(space_))
      variable(FixedText<7>().append("coord", axis).view(), {kNumNodes}, Type::float64,
               mesh_.node_count() * sizeof(double));
    variable("eb_status", {kNumBlocks}, Type::int32, property_bytes);
    variable("eb_prop1", {kNumBlocks}, Type::int32, property_bytes, {"name", "ID"});
    if (!ids_are_regions_)
      variable("eb_prop2", {kNumBlocks}, Type::int32, property_bytes, {"name", kRegionProperty});
    for (Word at = 0; at < block_count_; ++at) {
      variable(numbered("connect", at).view(), {kAxes + 2 * at, kAxes + 2 * at + 1}, Type::int32,
               bytes_of(blocks_[at]), {"elem_type", type_of(blocks_[at].shape, space_)});
    }
    variable(kOrderMap, {kNumElem}, Type::int32, mesh_.element_count() * sizeof(Word));
    variable("time_whole", {kTimeStep}, Type::float64, sizeof(double));
  }

  void write_word(std::uint64_t value) { write_integer(output_, value, sizeof(Word), true); }

  void write_nodes() {
    std::array<char, netcdf::padded(kAxisNames.size() * kNameBytes)> names{};
    for (unsigned axis = 0; axis < space_; ++axis) names[axis * kNameBytes] = kAxisNames[axis].front();
    output_.write({names.data(), low_word(netcdf::padded(space_ * kNameBytes))});
    for (unsigned axis = 0; axis < space_; ++axis) {
      for (const SourceNode& node : nodes_in(mesh_))
        write_integer(output_, std::bit_cast<std::uint64_t>(node.point[axis]), sizeof(double), true);
    }
  }

  void write_blocks() {
    for (std::size_t left = block_count_; left != 0; --left) write_word(1);
    for (const NewBlock& block : blocks()) write_word(block.id);
    for (const NewBlock& block : blocks().first(ids_are_regions_ ? 0 : block_count_))
      write_word(static_cast<Word>(block.region));
    FileOrder order;
    for (const SourceElement& element : elements_in(mesh_)) {
      if (!workspace_.ok()) return;
      const NewBlock* block = find_block(element);
      if (block_count_ > 1) output_.begin_record(block->id);
      for (const NodeId node : order.of(element.nodes, to_gmsh_order(block->shape))) write_word(raw(node));
    }
    output_.end_records();
    bool is_by_position = true;
    Word rank = 0;
    for (const SourceElement& element : elements_in(mesh_)) {
      if (!workspace_.ok()) return;
      const Word position = ++find_block(element)->position;
      is_by_position = ++rank == position && is_by_position;
      write_word(position);
    }
    if (is_by_position) return;
    workspace_.warn(
        "an Exodus file groups the elements into blocks, so only its elem_map holds their whole order, ",
        "and a reader that goes by position gets another front");
  }

  Workspace& workspace_;
  MeshSource& mesh_;
  Output& output_;
  // In ascending order of region and shape.
  Buffer<NewBlock> blocks_;
  std::size_t block_count_ = 0;
  unsigned space_ = 0;
  bool ids_are_regions_ = false;
};

}  // namespace

Status write_file(Workspace& workspace, MeshSource& mesh, Output& output) {
  RF_TRY(require_points(workspace, mesh, "an Exodus file"));
  mesh.prepare({.consecutive_ids = true});
  return MeshWriter(workspace, mesh, output).run();
}

}  // namespace rf::exodus
