#include "formats/triangle/tables.h"

#include <algorithm>

namespace rf::triangle {

Header Tables::read_header(std::string_view what) {
  if (!lines_.expect(what)) return {};
  Fields fields = lines_.fields();
  Header header{.count = fields.unsigned_number(what)};
  if (!fields.done()) header.second = fields.unsigned_number("a number of columns");
  fields.expect_end("the header");
  lines_.copy_line();
  return header;
}

Header Tables::header_for(std::uint64_t count, std::string_view what) {
  const Header header = read_header("the number of rows");
  if (header.count != count) {
    (void)workspace_.reject("the header announces ", header.count, " rows, but the mesh has ", count, " ",
                            what);
  }
  return header;
}

void Tables::skip_values(Fields& fields, std::uint64_t count) {
  for (std::uint64_t at = 0; at < count && workspace_.ok(); ++at) fields.real_number("a marker or value");
}

// The outside is -1, but TetGen 1.5 writes 0 for it on some boundary faces, even if there is an element 0.
// `rest` stands just after the 0.
bool Tables::zero_means_outside(const Columns& columns, Fields rest) const {
  if (columns.nodes == 0) return false;
  if (!outline_.element_zero) return true;
  if (columns.elements != 2) return false;
  if (rest.word() == "0") return true;
  Fields face = lines_.fields();
  face.word();
  for (int corner = 0; corner < 3; ++corner) {
    if (std::ranges::count(*outline_.element_zero, NodeId{face.unsigned_number("a node index")}) == 0)
      return true;
  }
  return false;
}

void Tables::finish_row(Fields& fields, LineEditor editor, const Columns& columns) {
  for (std::uint64_t at = 0; at < columns.nodes; ++at) {
    const NodeId id{fields.unsigned_number("a node index")};
    if (!workspace_.ok()) return;
    editor.replace(fields.last(), raw(walk_.ids.node(id)));
  }
  if (columns.may_lack_values) {
    ends_.pass_values(fields, columns.values);
  } else {
    skip_values(fields, columns.values);
  }
  if (columns.may_add_values) ends_.pass_unannounced(fields);
  for (std::uint64_t at = 0; at < columns.elements; ++at) {
    const std::int64_t index = fields.signed_number("an element index");
    if (index < -1) (void)workspace_.reject("element ", index, " is not defined");
    if (!workspace_.ok()) return;
    if (index == -1 || (index == 0 && zero_means_outside(columns, fields))) continue;
    editor.replace(fields.last(), raw(walk_.ids.element(ElementId{static_cast<std::uint64_t>(index)})));
  }
  fields.expect_end("the columns whose meaning is known");
  editor.finish();
}

void Tables::row(Subject subject, const Columns& columns) {
  Fields fields = lines_.fields();
  const std::uint64_t index = fields.unsigned_number("an index");
  if (!workspace_.ok()) return;
  if (subject == Subject::itself) return finish_row(fields, begin_kept_row(), columns);
  const std::uint64_t id = subject == Subject::node ? raw(walk_.ids.node(NodeId{index}))
                                                    : raw(walk_.ids.element(ElementId{index}));
  finish_row(fields, lines_.begin_row(fields.last(), id), columns);
}

void Tables::rows(std::uint64_t count, std::string_view what, Subject subject, const Columns& columns) {
  for (std::uint64_t at = 0; at < count && lines_.next_row(at, count, what); ++at) row(subject, columns);
}

void Tables::table(std::uint64_t count, std::string_view what, Subject subject, const Columns& columns) {
  rows(count, what, subject, columns);
  lines_.finish(count, what);
}

}  // namespace rf::triangle
