#include "formats/nastran/points.h"

#include "stream/sorter.h"

namespace rf::nastran {
namespace {

constexpr Word kAsGrid = 1;
constexpr Word kAsScalar = 2;
constexpr Word kByElement = 4;

}  // namespace

Points::Points(Walk& walk)
    : walk_(walk),
      resequences_(walk.purpose == Purpose::rewrite && walk.ids.new_node_range().has_value()),
      named_(walk.workspace),
      sequence_(walk.workspace) {}

void Points::define(std::uint64_t id, const Point& point) {
  const NodeId answer = walk_.ids.define_node(NodeId{id});
  walk_.ids.place_node(point, 3);
  if (!resequences_) return;
  sequence_.push(low_word(id));
  sequence_.push(low_word(raw(answer)));
}

void Points::add_grid(std::uint64_t id, const Point& point) {
  define(id, point);
  named_.push(low_word(id));
  named_.push(kAsGrid);
}

void Points::add_scalar(std::uint64_t id, bool declared) {
  has_scalars_ = true;
  named_.push(low_word(id));
  named_.push(declared ? kAsScalar : kByElement);
}

void Points::define_scalars() {
  Workspace& workspace = walk_.workspace;
  Reader named(workspace, named_.finish());
  Sorter sorter(workspace, workspace.spare() / 2);
  while (!named.done()) {
    const Word id = named.pop();
    sorter.put(id, named.pop());
  }
  sorter.sort();
  Record record;
  for (bool more = sorter.next(record); more && workspace.ok();) {
    const Word id = record[0];
    Word ways = 0;
    for (; more && record[0] == id; more = sorter.next(record)) ways |= record[1];
    if ((ways & kAsGrid) == 0) {
      define(id, {});
    } else if ((ways & kAsScalar) != 0) {
      (void)workspace.fail(Code::bad_input, walk_.path, ": point ", id, " is both a GRID and an SPOINT");
    }
  }
}

void Points::finish(std::string_view line_ending) {
  if (has_scalars_) define_scalars();
  for (Reader pairs(walk_.workspace, sequence_.finish()); !pairs.done();) {
    walk_.output.write("SEQGP   ");
    for (int field = 0; field < 8 && !pairs.done(); ++field) walk_.output.write_number(pairs.pop(), 8);
    walk_.output.write(line_ending);
  }
}

}  // namespace rf::nastran
