// The coordinates and the variables as numbers. Each array is a record of its own, so several are read side
// by side.

#include <optional>

#include "formats/conversion/extras.h"
#include "formats/selafin/selafin.h"
#include "formats/text/byte_order.h"
#include "formats/text/text.h"

namespace rf::selafin {
namespace {

// Reads the file at `walk.path` from an offset on.
class Cursor {
 public:
  Cursor(Walk& walk, const Layout& layout, std::uint64_t offset)
      : records_(walk.workspace, walk.files, walk.path, nowhere_), real_bytes_(layout.real_bytes) {
    skip_to(offset);
  }

  void skip_to(std::uint64_t offset) { records_.skip_to(offset); }
  double next_real() { return real_from(records_.number_in(records_.take(real_bytes_)), real_bytes_); }
  // The encoding of a name is not known, so only ASCII is kept.
  Field::Name next_name() {
    Field::Name name;
    for (const char letter : trimmed(records_.take(with_marks(kVariableBytes)).substr(0, kNameBytes)))
      name.append(letter >= ' ' && letter <= '~' ? letter : '_');
    return name;
  }

 private:
  Output nowhere_;
  Records records_;
  std::size_t real_bytes_;
};

}  // namespace

void place_nodes(Walk& walk, const Layout& layout, Word node_count) {
  if (!walk.ids.wants_points()) return walk.ids.place_node({}, 2);
  Cursor x(walk, layout, layout.x_offset);
  Cursor y(walk, layout, layout.y_offset());
  // A height may not be in the units of x and y, so only a conversion or a comparison gets it.
  std::optional<Cursor> z;
  if (layout.header.height && layout.steps != 0 && walk.ids.wants_traits())
    z.emplace(walk, layout, layout.values_offset(0, *layout.header.height));
  for (Word node = 0; node < node_count && walk.workspace.ok(); ++node)
    walk.ids.place_node({x.next_real(), y.next_real(), z ? z->next_real() : 0}, z ? 3 : 2);
}

void hand_over_variables(Walk& walk, const Layout& layout, Extras& extras) {
  Workspace& workspace = walk.workspace;
  Cursor values(walk, layout, 0);
  Field field;
  field.type.bytes = static_cast<std::uint8_t>(layout.real_bytes);
  for (std::uint64_t step = 0; step < layout.steps && workspace.ok(); ++step) {
    values.skip_to(layout.time_offset(step));
    field.time = values.next_real();
    field.step = static_cast<std::int32_t>(step);
    Cursor names(walk, layout, kFirstVariableOffset + kMarkBytes);
    for (std::uint64_t variable = 0; variable < layout.header.variables && workspace.ok(); ++variable) {
      field.name = names.next_name();
      if (!extras.begin_field(field)) continue;
      values.skip_to(layout.values_offset(step, variable));
      for (std::uint64_t node = 1; node <= layout.header.nodes && workspace.ok(); ++node) {
        extras.begin_row(node);
        extras.add_value(real_value(values.next_real()));
        extras.end_row();
      }
    }
  }
}

}  // namespace rf::selafin
