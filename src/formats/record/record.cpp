// Auda's element record file. docs/formats/record.md gives the layout.

#include <bit>

#include "formats/conversion/mesh_source.h"
#include "formats/format.h"
#include "formats/record/blocks.h"
#include "formats/text/print.h"

namespace rf::record {
namespace {

// The shape and the node count share a word.
constexpr unsigned kShapeBits = 16;
constexpr Word kLargestShape = (Word{1} << kShapeBits) - 1;
static_assert(kMaxElementNodes <= kNoWord >> kShapeBits);

void push_id(BlockWriter& words, std::uint64_t id) {
  if (id < kNoWord) return words.push(low_word(id));
  words.push(kNoWord);
  words.push64(id);
}

std::uint64_t pop_id(BlockReader& words) {
  const Word word = words.pop();
  return word != kNoWord ? word : words.pop64();
}

// The file is written afresh, so a walk's output only ever feeds a comparison. It lists what defines the
// mesh, and leaves out what follows from the order.
void describe(Output& output, std::uint64_t value) { print(output, value, " "); }

void walk_nodes(Walk& walk, BlockReader& words, Word count, unsigned dimension) {
  for (Word at = 0; at < count; ++at) {
    const NodeId old_id{pop_id(words)};
    Point point{};
    for (unsigned axis = 0; axis < dimension; ++axis) point[axis] = std::bit_cast<double>(words.pop64());
    if (!walk.workspace.ok()) return;
    const NodeId id = walk.ids.define_node(old_id);
    if (dimension != 0) walk.ids.place_node(point, dimension);
    if (!walk.output.wanted()) continue;
    walk.output.begin_record(raw(id));
    describe(walk.output, raw(id));
    for (const double coordinate : point) describe(walk.output, std::bit_cast<std::uint64_t>(coordinate));
  }
  walk.output.end_records();
}

void walk_elements(Walk& walk, BlockReader& words, Word count) {
  Buffer<NodeId> buffer;
  for (Word at = 0; at < count; ++at) {
    const Word destination = words.pop();
    const Word shape_and_size = words.pop();
    const Word region = words.pop();
    const ElementId old_id{pop_id(words)};
    if (destination <= at || destination > count) {
      (void)walk.workspace.reject("element ", old_id, " has destination ", destination, ", outside ", at + 1,
                                  " to ", count);
    }
    const Word size = shape_and_size >> kShapeBits;
    if (!buffer.grow(walk.workspace, size, "an element")) return;
    const std::span<NodeId> nodes = buffer.first(size);
    for (NodeId& node : nodes) node = NodeId{pop_id(words)};
    if (!walk.workspace.ok()) return;

    const ElementTraits traits{Shape{shape_and_size & kLargestShape}, static_cast<std::int32_t>(region)};
    const ElementId id = walk.ids.define_element(old_id, traits, nodes, {});
    walk.ids.give_destination(destination - 1);
    if (!walk.output.wanted()) continue;
    walk.output.begin_record(raw(id));
    describe(walk.output, raw(id));
    describe(walk.output, join_words(region, shape_and_size));
    for (const NodeId node : nodes) describe(walk.output, raw(node));
  }
  walk.output.end_records();
}

Status walk_file(Walk& walk) {
  Workspace& workspace = walk.workspace;
  Input input(workspace, walk.files, walk.path);
  BlockReader words(workspace, input);
  const Word dimension = words.pop();
  const Word node_count = words.pop();
  const Word element_count = words.pop();
  if (dimension > 3) return workspace.reject("the dimension is ", dimension, "; it must be 0 to 3");
  describe(walk.output, dimension);
  walk_nodes(walk, words, node_count, dimension);
  walk_elements(walk, words, element_count);
  if (!words.at_end()) return workspace.reject("data follow the last of ", element_count, " elements");
  return workspace.status();
}

Status write_file(Workspace& workspace, MeshSource& mesh, Output& output) {
  mesh.prepare({.destinations = true});
  BlockWriter words(workspace, output);
  RF_TRY(workspace.status());
  const unsigned dimension = mesh.dimension();
  words.push(dimension);
  words.push(low_word(mesh.node_count()));
  words.push(low_word(mesh.element_count()));
  for (const SourceNode& node : nodes_in(mesh)) {
    push_id(words, raw(node.id));
    for (unsigned axis = 0; axis < dimension; ++axis)
      words.push64(std::bit_cast<std::uint64_t>(node.point[axis]));
  }
  for (const SourceElement& element : elements_in(mesh)) {
    const Word shape = raw(element.traits.shape);
    if (shape > kLargestShape) {
      return workspace.fail(Code::bad_input, "element ", element.id, " has type ", shape,
                            "; a record file holds types up to ", kLargestShape);
    }
    words.push(low_word(element.destination));
    words.push(shape | low_word(element.nodes.size()) << kShapeBits);
    words.push(static_cast<Word>(element.traits.region));
    push_id(words, raw(element.id));
    for (const NodeId node : element.nodes) push_id(words, raw(node));
  }
  words.finish();
  return workspace.status();
}

Match recognise(std::string_view head) { return head.starts_with(kSignature) ? Match::certain : Match::no; }

}  // namespace
}  // namespace rf::record

namespace rf {

extern const Format kRecordFormat{.name = "record",
                                  .title = "refront element records",
                                  .extensions = {".rfe"},
                                  .recognise = record::recognise,
                                  .walk = record::walk_file,
                                  .write = record::write_file,
                                  .written_afresh = true,
                                  .takes_any_ids = true};

}  // namespace rf
