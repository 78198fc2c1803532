#include "formats/triangle/row_ends.h"

#include <utility>

#include "formats/conversion/extras.h"
#include "formats/text/place.h"

namespace rf::triangle {

double RowEnds::pass_values(Fields& fields, std::uint64_t count) {
  double last = 0;
  for (; count != 0 && walk_.workspace.ok(); --count) {
    // If the only short row lacks its line ending too, the file is cut off.
    if (fields.done() && (lines_.is_complete() || has_short_row_)) {
      has_short_row_ = true;
      return 0;
    }
    last = fields.real_number("an attribute or a marker");
  }
  return last;
}

void RowEnds::pass_unannounced(Fields& fields) {
  if (fields.done()) return;
  if (!std::exchange(has_long_row_, true)) warn_of_unannounced(walk_);
  while (!fields.done()) fields.word();
}

void warn_of_unannounced(Walk& walk) {
  if (walk.purpose != Purpose::scan) return;
  if (Extras* extras = walk.ids.extras()) return extras->leave("the columns that no header announces");
  warn_here(walk.workspace,
            "the row has more columns than the header announces; they are kept as values, not as ids");
}

}  // namespace rf::triangle
