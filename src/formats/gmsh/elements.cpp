#include <algorithm>
#include <array>
#include <optional>

#include "formats/gmsh/blocks.h"
#include "formats/gmsh/element_types.h"
#include "formats/gmsh/row_patterns.h"

namespace rf::gmsh {
namespace {

// Gmsh looks for a parent among the elements it has read, so those that name one go last.
constexpr std::uint64_t kAfterParents = std::uint64_t{1} << 63;
constexpr std::uint64_t kMostTags = 1024;

struct IdField {
  std::string_view bytes;
  std::uint64_t value = 0;
};

// The ids of one element, held until its new tag is known and its record can begin.
class ElementRow {
 public:
  // `section` is null before version 4.
  ElementRow(MshFile& file, BlockSection* section) : file_(file), cursor_(file.cursor), section_(section) {}

  // Call before the first row, or the header of its block.
  void open() {
    if (ElementRows* rows = file_.ids.element_rows()) patterns_.emplace(file_, *rows);
  }

  void begin(std::size_t binary_numbers) {
    cursor_.begin_row("an element", binary_numbers * file_.tag_width());
    tag_.value = cursor_.number("an element tag", file_.tag_width());
    tag_.bytes = cursor_.last();
    link_count_ = 0;
  }
  // The number just read is the tag of a parent or a domain.
  void add_link(std::uint64_t tag) { links_[link_count_++] = {cursor_.last(), tag}; }

  // Reads the nodes, and begins the record.
  void define(const ElementTraits& traits, const Membership& membership, std::size_t node_count) {
    if (!nodes_.grow(file_.workspace, node_count, "an element") ||
        !fields_.grow(file_.workspace, node_count + 1, "an element")) {
      return;
    }
    node_count_ = node_count;
    fields_[0] = tag_.bytes;
    cursor_.numbers(node_count, "a node of the element", file_.tag_width(),
                    [&](std::size_t at, std::uint64_t tag, std::string_view field) {
                      nodes_[at] = NodeId{tag};
                      fields_[at + 1] = field;
                    });
    if (!file_.ok()) return;
    tag_.value = raw(file_.ids.define_element(ElementId{tag_.value}, traits, nodes_.first(node_count), {}));
    if (file_.has_blocks()) {
      file_.grouping.add(ElementId{tag_.value}, membership);
    } else if (file_.ids.wants_traits()) {
      file_.grouping.add_copy(ElementId{tag_.value}, traits.shape, nodes_.first(node_count), membership);
    }
    for (IdField& link : links()) link.value = raw(file_.ids.element(ElementId{link.value}));
    if (section_ != nullptr) return section_->begin_row(tag_.value);
    file_.output.begin_record(tag_.value | (link_count_ != 0 ? kAfterParents : 0));
    if (link_count_ != 0) {
      first_child_ = std::min(first_child_, tag_.value);
    } else {
      last_other_ = std::max(last_other_, tag_.value);
    }
  }
  // Whether an element that names a parent stands later than its tag says.
  [[nodiscard]] bool moved_a_child() const { return first_child_ < last_other_; }

  void finish(const BlockClass& of = {}) {
    if (!file_.ok()) return;
    if (file_.binary || link_count_ != 0) file_.rows_have_patterns = false;
    if (patterns_ && file_.rows_have_patterns) patterns_->add(of, cursor_.line(), fields());
    if (file_.output.wanted()) {
      cursor_.replace(tag_.bytes, tag_.value);
      for (const IdField& link : links()) cursor_.replace(link.bytes, link.value);
      for (std::size_t at = 0; at < node_count_; ++at) cursor_.replace(fields_[at + 1], raw(nodes_[at]));
    }
    cursor_.end_row();
  }
  // Call after the last row.
  void close() {
    if (patterns_) patterns_->finish();
  }

 private:
  std::span<const std::string_view> fields() { return fields_.first(node_count_ + 1); }
  std::span<IdField> links() { return {links_.data(), link_count_}; }

  MshFile& file_;
  Cursor& cursor_;
  BlockSection* section_;
  std::uint64_t first_child_ = ~std::uint64_t{0};
  std::uint64_t last_other_ = 0;
  IdField tag_;
  std::array<IdField, 2> links_;
  std::size_t link_count_ = 0;
  Buffer<NodeId> nodes_;
  // Those of the tag and of the nodes.
  Buffer<std::string_view> fields_;
  std::size_t node_count_ = 0;
  std::optional<RowPatterns> patterns_;
};

std::size_t fixed_node_count(MshFile& file, std::uint64_t type) {
  const std::size_t count = node_count_of(type);
  if (is_polytope(type)) {
    (void)file.workspace.reject("element type ", type, " has no fixed size, and needs version 2 text");
  } else if (count == 0) {
    (void)file.workspace.reject("Gmsh has no element type ", type);
  }
  return count;
}

ElementTraits traits_of(MshFile& file, std::uint64_t type, const Membership& membership) {
  const std::int32_t region = file.grouping.region_of(membership.entity, membership.groups);
  return {.shape = Shape{low_word(type)}, .region = region, .dimension = dimension_of(type)};
}

void walk_element_blocks(MshFile& file, BlockSection& section) {
  if (AssemblyAndRows* assembled = file.ids.assembled()) return write_rows(file, *assembled, &section);
  ElementRow row(file, &section);
  row.open();
  for (BlockHeader block; section.next_block(block);) {
    const std::size_t node_count = fixed_node_count(file, block.kind);
    if (block.count == 0) continue;
    const Membership membership{block.entity.dimension, block.entity.tag,
                                file.regions.of(file.workspace, block.entity)};
    const ElementTraits traits = traits_of(file, block.kind, membership);
    for (std::uint64_t left = block.count; left != 0 && file.ok(); --left) {
      row.begin(1 + node_count);
      row.define(traits, membership, node_count);
      row.finish(block);
    }
  }
  row.close();
}

// The elements of versions 1 and 2, each of which has its own type and tags.
class ElementList {
 public:
  explicit ElementList(MshFile& file) : file_(file), cursor_(file.cursor), row_(file, nullptr) {}

  void walk() {
    const std::uint64_t count = walk_text_count(file_, "the number of elements");
    if (AssemblyAndRows* assembled = file_.ids.assembled()) return write_rows(file_, *assembled, nullptr);
    row_.open();
    if (file_.binary) {
      walk_runs(count);
    } else {
      for (std::uint64_t left = count; left != 0 && file_.ok(); --left) walk_line();
    }
    row_.close();
    file_.output.end_records();
    if (file_.purpose == Purpose::rewrite && row_.moved_a_child()) {
      file_.workspace.warn(
          "Gmsh needs the elements that name a parent to come last, so only their tags show "
          "their new order, and readers that go by position will not see it");
    }
    if (file_.purpose == Purpose::scan && is_lone_partition()) refuse_lone_partition(file_, *owners_.first);
  }

 private:
  void walk_line() {
    row_.begin(0);
    const std::uint64_t type = cursor_.number("an element type", kInt);
    // Version 1 has just a group and an entity, and counts the nodes of every element.
    const bool is_first = file_.version == Version::v10;
    const Membership membership = read_tags(type, is_first ? 2 : read_tag_count());
    const std::size_t size = is_polytope(type) ? read_node_count() : fixed_node_count(file_, type);
    if (is_first && !is_polytope(type)) check_node_count(type, size);
    row_.define(traits_of(file_, type, membership), membership, size);
    row_.finish();
  }

  void check_node_count(std::uint64_t type, std::size_t size) {
    if (const std::size_t stated = read_node_count(); stated != size)
      (void)file_.workspace.reject("element type ", type, " has ", size, " nodes, not ", stated);
  }

  // A sole run keeps its header. Several are interleaved by sorting, so each element gets a header of its
  // own, which is also how Gmsh writes them.
  void walk_runs(std::uint64_t total) {
    for (std::uint64_t left = total; left != 0 && file_.ok();) {
      cursor_.begin_row("the header of a run of elements", 3 * kInt);
      const std::uint64_t type = cursor_.number("an element type", kInt);
      std::uint64_t count = cursor_.number("the length of a run", kInt);
      const std::size_t tag_count = read_tag_count();
      const std::size_t node_count = fixed_node_count(file_, type);
      if (count > left) {
        (void)file_.workspace.reject("the runs hold more than the ", total,
                                     " elements in the section header");
      }
      const bool sole = count == total;
      sole ? cursor_.end_row() : cursor_.drop_row();
      for (; count != 0 && file_.ok(); --count, --left) {
        row_.begin(1 + tag_count + node_count);
        const Membership membership = read_tags(type, tag_count);
        row_.define(traits_of(file_, type, membership), membership, node_count);
        if (!sole) {
          for (const auto value : std::array<std::uint64_t, 3>{type, 1, tag_count}) {
            cursor_.write_binary(value, kInt);
          }
        }
        row_.finish();
      }
    }
  }

  std::size_t read_limited(std::string_view what, std::uint64_t limit) {
    const std::uint64_t count = cursor_.number(what, kInt);
    if (count <= limit) return static_cast<std::size_t>(count);
    (void)file_.workspace.reject(what, " is ", count, "; the limit is ", limit);
    return 0;
  }
  std::size_t read_tag_count() { return read_limited("the number of tags", kMostTags); }
  std::size_t read_node_count() { return read_limited("the number of nodes", kMaxElementNodes); }

  // The tags are the physical group, the entity and, from 2.2, a counted list of partitions followed by a
  // parent or two domains.
  Membership read_tags(std::uint64_t type, std::size_t count) {
    physical_ = count > 0 ? static_cast<Word>(cursor_.signed_int("a physical tag")) : 0;
    const std::int32_t entity = count > 1 ? cursor_.signed_int("an entity tag") : 0;
    if (count > 3 && file_.version == Version::v22) {
      read_partitions_and_links(count - 3);
    } else if (count > 2) {
      cursor_.pass_ints(count - 2, "a tag");
    }
    if (count > 2) file_.leave("the tags of an element after its group and entity, such as partitions");
    return {dimension_of(type), entity, {&physical_, physical_ != 0 ? 1U : 0U}};
  }

  void read_partitions_and_links(std::size_t count) {
    const std::int32_t stated = cursor_.signed_int("the number of partitions");
    const std::size_t partitions = stated < 0 ? count : std::min(count, static_cast<std::size_t>(stated));
    for (std::size_t at = 0; at < partitions; ++at) {
      const std::int32_t partition = cursor_.signed_int("a partition");
      if (partition > 0) owners_.add(partition);
      has_ghosts_ = has_ghosts_ || partition < 0;
    }
    const std::size_t rest = count - partitions;
    if (rest > 2) return cursor_.pass_ints(rest, "a tag");
    for (std::size_t at = 0; at < rest; ++at) {
      if (const std::uint64_t tag = cursor_.number("a parent or domain element", kInt)) row_.add_link(tag);
    }
  }

  // Version 2 does not say how many partitions there are, so the first is told from a whole mesh by its
  // ghosts, or by the name that Gmsh gives its file.
  [[nodiscard]] bool is_lone_partition() const {
    const std::string_view stem = file_.path.substr(0, file_.path.rfind('.'));
    return owners_.lone() && (owners_.first != 1 || has_ghosts_ || stem.ends_with("_1"));
  }

  MshFile& file_;
  Cursor& cursor_;
  ElementRow row_;
  Word physical_ = 0;
  Owners owners_;
  bool has_ghosts_ = false;
};

}  // namespace

void walk_elements(MshFile& file) {
  if (++file.element_sections > 1) file.rows_have_patterns = false;
  if (file.has_blocks()) {
    BlockSection section(file, BlockSection::Rows::elements);
    walk_element_blocks(file, section);
    file.element_blocks = section.finish();
  } else {
    ElementList(file).walk();
  }
  file.grouping.finish();
}

}  // namespace rf::gmsh
