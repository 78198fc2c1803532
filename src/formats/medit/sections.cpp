// One pass over the sections of a mesh or a solution, which share their grammar, in text or binary.

#include <algorithm>
#include <utility>

#include "formats/conversion/extras.h"
#include "formats/medit/binary_rows.h"
#include "formats/medit/medit.h"
#include "formats/medit/text_rows.h"
#include "formats/text/place.h"
#include "formats/text/text_parts.h"
#include "mesh/shapes.h"

namespace rf::medit {
namespace {

constexpr std::string_view kSolutionPrefix = "SolAt";
constexpr std::string_view kHighOrderPrefix = "HOSolAt";
constexpr std::string_view kPositionsSuffix = "NodesPositions";
constexpr std::string_view kOrderingSuffix = "Ordering";

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!starts_with_letters(text, prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool remove_suffix(std::string_view& text, std::string_view suffix) {
  if (text.size() < suffix.size() || !same_letters(text.substr(text.size() - suffix.size()), suffix))
    return false;
  text.remove_suffix(suffix.size());
  return true;
}

// Keywords of high order call the linear elements P1 or Q1.
std::optional<std::size_t> find_kind_of_any_order(std::string_view name) {
  if (!remove_suffix(name, "P1")) remove_suffix(name, "Q1");
  return find_kind(name);
}

// Of an "...Ordering" table. The linear kinds come just before those of order 2.
std::size_t ordering_columns(std::size_t kind) {
  return kKinds[kKinds[kind].ordering_columns != 0 ? kind : kind + 1].ordering_columns;
}

static_assert(kKindCount <= ElementKind::kLists);

// The forms of higher order follow the linear one in kKinds, and not all have a named shape.
std::uint8_t dimension_of(std::size_t kind) {
  while (kKinds[kind].shape == Shape::other) --kind;
  return static_cast<std::uint8_t>(shape_dimension(kKinds[kind].shape));
}

class Pass {
 public:
  // A survey has `references` to fill.
  Pass(Walk& walk, Rows& rows, Output& output, Outline& outline, Writer* references, Reader* new_positions)
      : walk_(walk),
        workspace_(walk.workspace),
        outline_(outline),
        references_(references),
        new_positions_(new_positions),
        output_(output),
        rows_(rows) {}

  void run() {
    while (rows_.next_keyword()) {
      if (same_letters(keyword(), "End")) return rows_.copy_remainder();
      section();
      output_.end_records();
    }
    if (keyword().empty()) (void)workspace_.reject("the file is empty");
    if (workspace_.ok() && checks()) warn_here(workspace_, "there is no End, so the file may be cut off");
  }

 private:
  [[nodiscard]] bool surveys() const { return references_ != nullptr; }
  [[nodiscard]] bool checks() const { return !surveys() && walk_.purpose == Purpose::scan; }
  [[nodiscard]] std::string_view keyword() const { return rows_.keyword(); }
  // Returns how many of the rows must be read. A survey has no use for those of a binary file.
  std::uint64_t begin_moving_rows(std::uint64_t count, Layout layout) {
    rows_.begin_rows(count, layout);
    return surveys() && rows_.pass_rows() ? 0 : count;
  }
  bool next_moving_row() {
    const bool found = rows_.next_row();
    if (rows_.shares_line()) outline_.rows_share_lines = true;
    return found;
  }

  [[nodiscard]] Extras* extras() const { return surveys() ? nullptr : walk_.ids.extras(); }

  void section() {
    std::string_view name = keyword();
    if (same_letters(name, "Dimension")) return read_dimension();
    if (same_letters(name, "Vertices")) return vertices();
    if (const auto kind = find_kind(name)) return elements(*kind);
    if (const Table* found = find_table(name)) return table(*found);
    if (remove_prefix(name, kSolutionPrefix)) {
      if (const auto kind = find_kind(name); kind || same_letters(name, "Vertices"))
        return solution(kind, false);
    } else if (remove_prefix(name, kHighOrderPrefix)) {
      // These positions lie within the reference element.
      const bool has_positions = remove_suffix(name, kPositionsSuffix);
      if (const auto kind = find_kind_of_any_order(name))
        return has_positions ? (void)rows_.pass_values() : solution(kind, true);
    } else if (remove_suffix(name, kOrderingSuffix)) {
      if (const auto kind = find_kind_of_any_order(name)) return ordering(*kind);
    }
    if (is_number(keyword())) {
      (void)workspace_.reject("expected a keyword, but found the number ", keyword(),
                              "; the section before it is longer than its count says");
    } else {
      unknown_section();
    }
  }

  // Whether there could be a row for each vertex, or for each element of a section.
  [[nodiscard]] bool counts_entities(std::uint64_t rows) const {
    return rows == outline_.vertex_count ||
           std::ranges::find(outline_.sections, rows, &Section::count) != outline_.sections.end();
  }

  // Readers skip a keyword that they do not know. It is copied if its values can neither be ids nor belong to
  // the vertices or elements in turn: it has one value at most, or reals that do not match the mesh in
  // number.
  void unknown_section() {
    const Place start = *workspace_.place();
    const Values values = rows_.pass_values();
    const bool has_ids = values.count > 1 && values.whole_numbers > (values.first ? 1 : 0);
    const bool has_rows =
        values.count > 1 && !surveys() &&
        (counts_entities(values.first.value_or(values.count)) ||
         (!values.first && outline_.vertex_count != 0 && values.count % outline_.vertex_count == 0));
    const PlaceOverride at_keyword(workspace_, start);
    if (has_ids || has_rows) {
      (void)workspace_.reject("the keyword ", excerpt(keyword()).view(), " is unknown, and its rows may ",
                              has_ids ? "hold ids" : "belong to vertices or elements");
    } else if (extras() != nullptr) {
      extras()->leave("the section ", keyword());
    } else if (checks()) {
      warn_here(workspace_, "the keyword ", excerpt(keyword()).view(),
                " is unknown; it is copied, as holding no ids");
    }
  }

  std::uint64_t number(std::string_view what, std::uint64_t least, std::uint64_t most,
                       Layout layout = kSettingLayout) {
    rows_.begin_rows(1, layout);
    if (!rows_.next_row()) return 0;
    const std::uint64_t value = rows_.unsigned_number(0, what);
    rows_.copy();
    if (value >= least && value <= most) return value;
    (void)workspace_.reject(what, " is ", value, " in ", keyword(), "; the limits are ", least, " and ",
                            most);
    return 0;
  }
  std::uint64_t row_count() { return number("the number of rows", 0, kMaxCount, kCountLayout); }
  void read_dimension() { dimension_ = low_word(number("the dimension", 1, 3)); }
  unsigned dimension() {
    if (dimension_ == 0) (void)workspace_.reject(keyword(), " needs a Dimension before it");
    return dimension_;
  }
  void reject_repeat() { (void)workspace_.reject("there is a second section of ", keyword()); }

  void vertices() {
    const unsigned axes = dimension();
    const std::uint64_t count = row_count();
    if (surveys()) {
      if (std::exchange(outline_.has_vertices, true)) reject_repeat();
      outline_.vertex_count = count;
    }
    bool has_references = false;
    const std::uint64_t unread = begin_moving_rows(count, vertex_layout(axes));
    for (std::uint64_t at = 1; at <= unread && next_moving_row(); ++at) {
      if (surveys()) {
        (void)rows_.signed_number(axes, "a vertex's reference");
        continue;
      }
      output_.begin_record(raw(walk_.ids.define_node(NodeId{at})));
      rows_.copy();
      if (!checks()) continue;
      Point point{};
      for (unsigned axis = 0; axis < axes; ++axis) point[axis] = rows_.real_number(axis, "a coordinate");
      walk_.ids.place_node(point, axes);
      has_references = has_references || rows_.signed_number(axes, "a vertex's reference") != 0;
    }
    if (has_references && extras() != nullptr) extras()->leave("the references of the vertices");
  }

  void elements(std::size_t kind) {
    const std::uint64_t count = row_count();
    Section& section = outline_.sections[kind];
    if (surveys() && count != 0) {
      if (section.count != 0) reject_repeat();
      section.offset = std::exchange(outline_.element_count, outline_.element_count + count);
      section.count = count;
    }
    const std::size_t size = kKinds[kind].size;
    const Shape shape = section.has_unusual_ordering ? Shape::other : kKinds[kind].shape;
    std::array<NodeId, kMostElementNodes> nodes{};
    const std::uint64_t unread = begin_moving_rows(count, element_layout(size));
    for (std::uint64_t at = 1; at <= unread && next_moving_row(); ++at) {
      const std::int64_t region = rows_.signed_number(size, "an element's reference");
      if (surveys()) continue;
      for (std::size_t column = 0; column < size; ++column)
        nodes[column] = NodeId{rows_.unsigned_number(column, "a vertex number")};
      const ElementTraits traits{.shape = shape,
                                 .region = narrow_region(walk_, region),
                                 .dimension = dimension_of(kind),
                                 .list = static_cast<std::uint8_t>(kind)};
      output_.begin_record(raw(walk_.ids.define_element(ElementId{section.offset + at}, traits,
                                                        std::span(nodes).first(size), to_gmsh_order(shape))));
      for (std::size_t column = 0; column < size; ++column) rows_.replace(column, raw(nodes[column]));
      rows_.copy();
    }
  }

  void ordering(std::size_t kind) {
    const std::uint64_t count = row_count();
    std::string_view usual = kKinds[kind].usual_ordering;
    bool agrees = true;
    rows_.begin_rows(count, {.leading_integers = ordering_columns(kind)});
    for (std::uint64_t at = 0; at < count && rows_.next_row(); ++at) {
      for (std::size_t column = 0; column < ordering_columns(kind); ++column) {
        const double place = rows_.real_number(column, "a node's place");
        agrees = agrees && !usual.empty() && place == usual.front() - '0';
        if (agrees) usual.remove_prefix(1);
      }
      rows_.copy();
    }
    if (!agrees && kKinds[kind].ordering_columns != 0) outline_.sections[kind].has_unusual_ordering = true;
  }

  void table(const Table& table) {
    std::string_view columns = table.columns;
    if (columns == "~") return note_table(table, rows_.pass_values().count);
    if (columns == "l") return text_lines(table);
    if (remove_prefix(columns, "=")) return vertex_rows(table, columns.size());
    const bool single = remove_prefix(columns, "!");
    const std::size_t repeats = remove_prefix(columns, "*") ? dimension() : 1;
    const std::uint64_t count = single ? 1 : row_count();
    note_table(table, count);
    std::size_t kind = find_kind(table.kind).value_or(0);
    const bool couples = table.keyword == "PeriodicVertices" && !surveys();
    const bool names_kind = table.keyword == "SubDomainFromMesh";
    const auto reals = static_cast<std::size_t>(std::ranges::count(columns, 'r'));
    rows_.begin_rows(count,
                     {.leading_integers = (columns.size() - reals) * repeats, .reals = reals * repeats});
    for (std::uint64_t at = 0; at < count && rows_.next_row(); ++at) {
      if (names_kind && subdomain_type() != 3)
        (void)workspace_.reject("a row of SubDomainFromMesh must start with 3, for a triangle");
      if (table.keyword == "SubDomain") kind = subdomain_kind();
      std::array<NodeId, 2> vertices{};
      for (std::size_t column = 0; column < columns.size() * repeats; ++column) {
        const char letter = columns[column % columns.size()];
        if (letter == 'v') vertices[column] = name_vertex(column);
        if (letter == 'e') name_element(column, kind);
        if ((letter == 'n' || letter == 'r') && surveys()) (void)rows_.real_number(column, "a number");
      }
      if (couples) walk_.ids.couple(vertices);
      rows_.copy();
    }
  }

  std::int64_t subdomain_type() { return rows_.signed_number(0, "the type of a subdomain"); }

  // A geometry bounds a subdomain by one of its own edges, and a mesh names a triangle within it.
  std::size_t subdomain_kind() {
    const bool names_edge = subdomain_type() == 2 && !outline_.has_geometry;
    if (!names_edge && subdomain_type() != 3)
      (void)workspace_.reject("a row of SubDomain must start with 3, or with 2 in a file with no Geometry");
    return find_kind(names_edge ? "Edges" : "Triangles").value_or(0);
  }

  void text_lines(const Table& table) {
    const std::uint64_t count = row_count();
    note_table(table, count);
    rows_.copy_lines(count);
  }

  void vertex_rows(const Table& table, std::size_t width) {
    if (!outline_.has_vertices) (void)workspace_.reject(keyword(), " needs Vertices before it");
    note_table(table, outline_.vertex_count);
    move_rows(std::nullopt, outline_.vertex_count, width);
  }

  void note_table(const Table& table, std::uint64_t count) {
    if (table.keyword == "Geometry") outline_.has_geometry = true;
    if (!checks() || count == 0) return;
    if (extras() != nullptr) {
      const bool is_heading = table.keyword == "MeshVersionFormatted" || table.keyword == "Identifier" ||
                              table.keyword == "Comments";
      if (!is_heading) extras()->leave("the section ", table.keyword);
      return;
    }
    if (table.keyword == "SubDomainFromGeom" && !outline_.has_geometry) {
      (void)workspace_.reject("SubDomainFromGeom names edges, and with no Geometry it is unclear whose");
    } else if (table.columns == "ee") {
      workspace_.warn(table.keyword, " are translated, but only PeriodicVertices count in the ordering");
    }
  }

  NodeId name_vertex(std::size_t column) {
    const NodeId id{rows_.unsigned_number(column, "a vertex number")};
    // Metris has a file whose corners are padded with zeros, which name no vertex in any numbering.
    const bool is_padding = raw(id) == 0 && same_letters(keyword(), "Corners");
    if (!surveys() && !is_padding) rows_.replace(column, raw(walk_.ids.node(id)));
    return id;
  }

  void name_element(std::size_t column, std::size_t kind) {
    const std::uint64_t position = rows_.unsigned_number(column, "an element number");
    if (surveys()) {
      references_->push(low_word(kind));
      references_->push(low_word(position - 1));
      return;
    }
    const Section& section = outline_.sections[kind];
    if (position == 0 || position > section.count) {
      (void)workspace_.reject(keyword(), " names number ", position, " of the ", section.count, " ",
                              kKinds[kind].keyword);
      return;
    }
    const ElementId id = walk_.ids.element(ElementId{section.offset + position});
    rows_.replace(column, new_positions_ != nullptr ? new_positions_->pop() : raw(id));
  }

  // The fields of a solution are scalars, vectors, symmetric matrices and full ones. One of high order has
  // them all at each of its own nodes.
  std::size_t solution_width(bool is_high_order) {
    const std::size_t axes = dimension();
    const std::array<std::size_t, 5> widths{0, 1, axes, axes * (axes + 1) / 2, axes * axes};
    std::size_t width = 0;
    for (auto fields = number("the number of fields", 1, Rows::kMostFields); fields != 0; --fields)
      width += widths[low_word(number("the type of a field", 1, widths.size() - 1))];
    if (is_high_order) {
      number("the degree", 0, kMaxCount);
      width *= low_word(number("the number of nodes", 1, Rows::kMostFields));
    }
    if (width > Rows::kMostFields)
      (void)workspace_.reject("a row holds ", width, " values; the limit is ", Rows::kMostFields);
    return width;
  }

  // No `kind` means the vertices.
  void solution(std::optional<std::size_t> kind, bool is_high_order) {
    const std::uint64_t count = row_count();
    const std::uint64_t owners = kind ? outline_.sections[*kind].count : outline_.vertex_count;
    if (!surveys() && count != owners) {
      (void)workspace_.reject(keyword(), " has ", count, " rows, but the mesh has ", owners, " ",
                              kind ? kKinds[*kind].keyword : "Vertices");
    }
    if (count != 0 && extras() != nullptr) extras()->leave("the fields in ", keyword());
    move_rows(kind, count, solution_width(is_high_order));
  }

  // Each row goes with its vertex, or with its element of `kind`.
  void move_rows(std::optional<std::size_t> kind, std::uint64_t count, std::size_t width) {
    const std::uint64_t unread = begin_moving_rows(count, {.reals = width});
    for (std::uint64_t at = 1; at <= unread && next_moving_row(); ++at) {
      if (surveys()) continue;
      if (checks()) {
        for (std::size_t column = 0; column < width; ++column) (void)rows_.real_number(column, "a value");
      }
      output_.begin_record(kind ? raw(walk_.ids.element(ElementId{outline_.sections[*kind].offset + at}))
                                : raw(walk_.ids.node(NodeId{at})));
      rows_.copy();
    }
  }

  Walk& walk_;
  Workspace& workspace_;
  Outline& outline_;
  Writer* references_;
  Reader* new_positions_;
  Output& output_;
  Rows& rows_;
  unsigned dimension_ = 0;
};

void pass_file(Walk& walk, const File& file, Output& output, Outline& outline, Writer* references,
               Reader* new_positions) {
  if (file.encoding == Encoding::binary) {
    BinaryRows rows(walk.workspace, walk.files, file.path, output);
    if (!outline.has_vertices) outline.binary_form = rows.form();
    Pass(walk, rows, output, outline, references, new_positions).run();
  } else {
    TextRows rows(walk.workspace, walk.files, file.path, output);
    if (outline.rows_share_lines) rows.set_comments_apart();
    Pass(walk, rows, output, outline, references, new_positions).run();
  }
}

}  // namespace

void survey_file(Walk& walk, const File& file, Outline& outline, Writer& references) {
  Output nowhere;
  pass_file(walk, file, nowhere, outline, &references, nullptr);
}

void walk_file(Walk& walk, const File& file, Outline& outline, Reader* new_positions) {
  pass_file(walk, file, walk.output, outline, nullptr, new_positions);
}

}  // namespace rf::medit
