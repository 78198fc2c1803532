// Checks the arrays of a Document against each other, and reports the mesh that they make.

#include <limits>
#include <optional>

#include "formats/conversion/extras.h"
#include "formats/text/print.h"
#include "formats/vtk/cell_types.h"
#include "formats/vtu/move.h"
#include "formats/vtu/values.h"

namespace rf::vtu {
namespace {

class Renumberer {
 public:
  Renumberer(Walk& walk, Document& document) : walk_(walk), workspace_(walk.workspace), document_(document) {}

  Status run() {
    walk_.ids.set_rules({.first_node = 0, .first_element = 0});
    for (const Array& array : document_.arrays()) RF_TRY(check_size(array));
    RF_TRY(check_presence());
    const Spool point_keys = define_points();
    const Spool cell_keys = define_cells();
    if (Array* faces = document_.find(Role::faces)) translate_faces(*faces, *document_.find(Role::face_ends));
    if (Array* faces = document_.find(Role::listed_faces)) translate_listed_faces(*faces);
    if (Extras* extras = walk_.ids.extras()) report_fields(workspace_, document_, *extras);
    if (!walk_.output.wanted()) return workspace_.status();

    std::uint64_t line = 1;
    for (Array& array : document_.arrays()) {
      RF_TRY(workspace_.status());
      // A difference is then reported at the array's tag.
      for (; compares() && line < array.place.line; ++line) walk_.output.write("\n");
      switch (array.role) {
        case Role::points:
        case Role::point_data:
          move_tuples(walk_, point_keys, array);
          break;
        case Role::types:
        case Role::cell_data:
          move_tuples(walk_, cell_keys, array);
          break;
        case Role::connectivity:
        case Role::faces:
        case Role::polyhedra:
          move_rows(walk_, cell_keys, array, *ends_of(array.role));
          break;
        case Role::offsets:
        case Role::face_ends:
        case Role::polyhedron_ends:
          break;
        default:
          compare_in_place(array);
      }
    }
    return workspace_.status();
  }

 private:
  // The array of row ends follows that of the rows in Role.
  Array* ends_of(Role role) { return document_.find(static_cast<Role>(raw(role) + 1)); }

  // How many tuples an array must have, if the piece says.
  [[nodiscard]] std::optional<std::uint64_t> tuples_in(Role role) const {
    if (role == Role::points || role == Role::point_data) return document_.point_count;
    if (role == Role::offsets || role == Role::types || role == Role::face_ends ||
        role == Role::polyhedron_ends || role == Role::cell_data) {
      return document_.cell_count;
    }
    return std::nullopt;
  }

  Status check_size(const Array& array) {
    if (array.role == Role::points) {
      if (array.components != 3 || array.kind > Kind::real)
        return reject(workspace_, array, "must have 3 numbers for each point");
    } else if (array.role < Role::point_data && (!array.holds_integers() || array.components != 1)) {
      return reject(workspace_, array, "must hold single integers");
    }
    const std::optional<std::uint64_t> tuples = tuples_in(array.role);
    if (!tuples) return workspace_.status();
    if (array.kind == Kind::bit && !array.is_text()) {
      return reject(workspace_, array, "holds packed bits; save it as text, or as UInt8");
    }
    std::uint64_t count = array.value_count();
    if (array.kind == Kind::string) {
      count = 0;
      bool ended = true;
      for (ValueReader values(workspace_, array); !values.done(); count += ended ? 1 : 0)
        ended = ends_component(array, values.next());
      if (!ended) return reject(workspace_, array, "ends in the middle of a string");
    }
    if (count == *tuples * array.components) return workspace_.status();
    return reject(workspace_, array, "has ", count, " values, but the piece needs ", *tuples, " tuples of ",
                  array.components);
  }

  Status check_presence() {
    const auto lacks = [&](std::string_view what) {
      return workspace_.fail(Code::bad_input, walk_.path, ": the piece lacks ", what);
    };
    const auto has = [&](Role role) { return document_.find(role) != nullptr; };
    const auto all_or_none = [&](Role first, Role last, bool needed) {
      for (auto role = raw(first); role <= raw(last); ++role) {
        if (has(static_cast<Role>(role)) != (needed || has(first))) return false;
      }
      return true;
    };
    if (document_.point_count != 0 && !has(Role::points)) return lacks("its <Points>");
    if (!all_or_none(Role::connectivity, Role::types, document_.cell_count != 0))
      return lacks("one of connectivity, offsets and types");
    if (!all_or_none(Role::faces, Role::face_ends, false)) return lacks("one of faces and faceoffsets");
    if (!all_or_none(Role::listed_faces, Role::polyhedron_ends, false)) {
      return lacks("one of face_connectivity, face_offsets, polyhedron_to_faces and polyhedron_offsets");
    }
    return workspace_.status();
  }

  Spool define_points() {
    const Array* points = document_.find(Role::points);
    if (points == nullptr) return {};
    Writer keys(workspace_);
    ValueReader values(workspace_, *points);
    for (std::uint64_t point = 0; point < document_.point_count && workspace_.ok(); ++point) {
      keys.push(low_word(raw(walk_.ids.define_node(NodeId{point}))));
      if (walk_.purpose == Purpose::scan)
        walk_.ids.place_node({values.real(), values.real(), values.real()}, 3);
    }
    return keys.finish();
  }

  NodeId point_in(const Array& array, ValueReader& values) {
    const std::int64_t point = values.integer();
    if (static_cast<std::uint64_t>(point) >= document_.point_count) {
      (void)reject(workspace_, array, "names point ", point, ", but the piece has ", document_.point_count,
                   ", counted from 0");
    }
    return static_cast<NodeId>(point);
  }

  Status check_cell(const Array& types, std::uint64_t cell, std::int64_t type, Word size) {
    if (type < 0 || type > std::numeric_limits<std::uint8_t>::max())
      return reject(workspace_, types, "holds ", type, ", which is not a cell type");
    const std::size_t wanted = vtk::node_count_of(static_cast<std::uint64_t>(type));
    if (wanted != 0 && wanted != size) {
      return reject(workspace_, types, "gives cell ", cell, " type ", type, ", which has ", wanted,
                    " points, not ", size);
    }
    if (size > kMaxElementNodes)
      return reject(workspace_, types, "has a cell of ", size, " points; the limit is ", kMaxElementNodes);
    return workspace_.status();
  }

  Spool define_cells() {
    Array* connectivity = document_.find(Role::connectivity);
    if (connectivity == nullptr) return {};
    const Array& types = *document_.find(Role::types);
    Reader sizes(workspace_, row_lengths(workspace_, *connectivity, *ends_of(Role::connectivity)));
    ValueReader type_values(workspace_, types);
    ValueReader old_points(workspace_, *connectivity);
    std::optional<ValueReader> regions;
    if (const Array* array = walk_.ids.wants_traits() ? find_regions(document_) : nullptr)
      regions.emplace(workspace_, *array);
    IntegerWriter new_points(workspace_, *connectivity, compares());
    Writer keys(workspace_);
    Buffer<NodeId> room;
    for (std::uint64_t cell = 0; !sizes.done(); ++cell) {
      const Word size = sizes.pop();
      const std::int64_t type = type_values.integer();
      if (!check_cell(types, cell, type, size).ok() || !room.grow(workspace_, size, "a cell")) break;
      const std::span<NodeId> nodes = room.first(size);
      for (NodeId& node : nodes) node = point_in(*connectivity, old_points);
      const vtk::CellType known = vtk::cell_type(static_cast<std::uint64_t>(type), size);
      const ElementTraits traits{.shape = known.shape,
                                 .region = narrow_region(walk_, regions ? regions->integer() : 0),
                                 .dimension = known.dimension};
      keys.push(low_word(raw(walk_.ids.define_element(ElementId{cell}, traits, nodes, known.to_gmsh))));
      if (!walk_.output.wanted()) continue;
      for (const NodeId node : nodes) new_points.put(static_cast<std::int64_t>(node));
    }
    if (walk_.output.wanted()) new_points.finish();
    return keys.finish();
  }

  void translate_point(const Array& array, ValueReader& values, IntegerWriter& result) {
    result.put(static_cast<std::int64_t>(walk_.ids.node(point_in(array, values))));
  }

  // A polyhedron's row is its count of faces, and then each face's count of points and its points.
  void translate_faces(Array& faces, const Array& ends) {
    Reader lengths(workspace_, row_lengths(workspace_, faces, ends));
    ValueReader values(workspace_, faces);
    IntegerWriter result(workspace_, faces, compares());
    for (std::uint64_t cell = 0; !lengths.done(); ++cell) {
      std::int64_t left = lengths.pop();
      if (left == 0) continue;
      const auto misfit = [&] {
        (void)reject(workspace_, faces, "does not match its offsets at cell ", cell);
      };
      const auto next_count = [&] {
        const std::int64_t count = left-- > 0 ? values.integer() : -1;
        if (count < 0 || count > left) misfit();
        result.put(count);
        return count;
      };
      for (std::int64_t face = next_count(); face > 0 && workspace_.ok(); --face) {
        for (std::int64_t point = next_count(); point > 0 && workspace_.ok(); --point, --left)
          translate_point(faces, values, result);
      }
      if (left != 0) misfit();
    }
    result.finish();
  }

  // The faces keep their order, so the cells' references to them stay right.
  void translate_listed_faces(Array& faces) {
    (void)row_lengths(workspace_, faces, *ends_of(Role::listed_faces));
    (void)row_lengths(workspace_, *document_.find(Role::polyhedra), *ends_of(Role::polyhedra));
    IntegerWriter result(workspace_, faces, compares());
    for (ValueReader values(workspace_, faces); !values.done();) translate_point(faces, values, result);
    result.finish();
  }

  void compare_in_place(const Array& array) {
    if (!compares()) return;
    walk_.output.begin_record(0);
    for (ByteReader bytes(workspace_, array.values); !bytes.done();)
      print(walk_.output, static_cast<unsigned char>(bytes.get()), " ");
    walk_.output.end_records();
  }

  [[nodiscard]] bool compares() const { return walk_.purpose == Purpose::compare; }

  Walk& walk_;
  Workspace& workspace_;
  Document& document_;
};

}  // namespace

Status renumber_document(Walk& walk, Document& document) { return Renumberer(walk, document).run(); }

}  // namespace rf::vtu
