#include <array>

#include "formats/gmsh/blocks.h"

namespace rf::gmsh {
namespace {

// The new tags of a 4.1 block, waiting for its coordinates. A small block stays clear of the scratch.
class TagQueue {
 public:
  explicit TagQueue(Workspace& workspace) : workspace_(workspace) {}

  void start(std::uint64_t count) {
    next_ = 0;
    reader_ = {};
    spills_ = count > few_.size();
    if (spills_) writer_ = Writer(workspace_);
  }
  void push(std::uint64_t tag) {
    if (spills_) return writer_.push64(tag);
    few_[next_++] = tag;
  }
  void turn() {
    next_ = 0;
    if (spills_) reader_ = Reader(workspace_, writer_.finish());
  }
  std::uint64_t pop() { return spills_ ? reader_.pop64() : few_[next_++]; }

 private:
  Workspace& workspace_;
  std::array<std::uint64_t, 64> few_{};
  bool spills_ = false;
  std::size_t next_ = 0;
  Writer writer_;
  Reader reader_;
};

std::uint64_t define_node(MshFile& file) {
  return raw(file.ids.define_node(NodeId{file.cursor.number("a node tag", file.tag_width())}));
}

// Starts the record of a node. `section` is null before version 4.
void walk_tag(MshFile& file, BlockSection* section) {
  const std::uint64_t tag = define_node(file);
  section != nullptr ? section->begin_row(tag) : file.output.begin_record(tag);
  file.cursor.replace(file.cursor.last(), tag);
}

// Once checked, the rest of a line of text is copied unread.
bool reads_coordinates(const MshFile& file) { return file.binary || file.purpose == Purpose::scan; }

void walk_point(MshFile& file) {
  Point point{};
  if (file.ids.wants_points()) {
    for (double& coordinate : point) coordinate = file.cursor.real("a coordinate");
  } else {
    file.cursor.pass_reals(point.size(), "a coordinate");
  }
  if (file.purpose == Purpose::scan) file.ids.place_node(point, 3);
}

void finish_node(MshFile& file, std::uint64_t parameters) {
  if (reads_coordinates(file)) {
    walk_point(file);
    file.cursor.pass_reals(parameters, "a parametric coordinate");
  }
  file.cursor.end_row();
}

void walk_tagged_rows(MshFile& file, BlockSection* section, std::uint64_t count, std::size_t parameters) {
  for (; count != 0 && file.ok(); --count) {
    file.cursor.begin_row("a node", kInt + (3 + parameters) * kReal);
    walk_tag(file, section);
    finish_node(file, parameters);
  }
}

void walk_tags_then_points(MshFile& file, BlockSection& section, TagQueue& tags, std::uint64_t count,
                           std::size_t parameters) {
  const bool queues = file.output.wanted();
  tags.start(queues ? count : 0);
  for (std::uint64_t at = 0; at < count && file.ok(); ++at) {
    file.cursor.begin_row("a node tag", file.tag_width());
    const std::uint64_t tag = define_node(file);
    if (queues) tags.push(tag);
    section.drop_row();
  }
  tags.turn();
  for (std::uint64_t at = 0; at < count && file.ok(); ++at) {
    file.cursor.begin_row("the coordinates of a node", (3 + parameters) * kReal);
    if (queues) section.begin_row(tags.pop());
    finish_node(file, parameters);
  }
}

void walk_node_blocks(MshFile& file, BlockSection& section) {
  TagQueue tags(file.workspace);
  for (BlockHeader block; section.next_block(block);) {
    if (block.kind > 1) (void)file.workspace.reject("the parametric flag is ", block.kind, ", not 0 or 1");
    const auto parameters = static_cast<std::size_t>(block.kind != 0 ? block.entity.dimension : 0);
    if (parameters != 0) file.leave("the parametric coordinates");
    if (file.version == Version::v40) {
      walk_tagged_rows(file, &section, block.count, parameters);
    } else {
      walk_tags_then_points(file, section, tags, block.count, parameters);
    }
  }
}

}  // namespace

void walk_nodes(MshFile& file) {
  if (file.has_blocks()) {
    BlockSection section(file, BlockSection::Rows::nodes);
    walk_node_blocks(file, section);
    file.node_blocks = section.finish();
  } else {
    walk_tagged_rows(file, nullptr, walk_text_count(file, "the number of nodes"), 0);
    file.output.end_records();
  }
}

void walk_parametric_nodes(MshFile& file) {
  file.leave("the parametric coordinates");
  Cursor& cursor = file.cursor;
  for (std::uint64_t left = walk_text_count(file, "the number of nodes"); left != 0 && file.ok(); --left) {
    cursor.begin_row("a node");
    walk_tag(file, nullptr);
    walk_point(file);
    const std::uint64_t dimension = cursor.number("an entity dimension", kInt);
    cursor.signed_int("an entity tag");
    cursor.pass_reals(dimension < 3 ? dimension : 0, "a parametric coordinate");
    cursor.end_row();
  }
  file.output.end_records();
}

}  // namespace rf::gmsh
