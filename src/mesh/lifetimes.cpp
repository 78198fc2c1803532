#include "mesh/lifetimes.h"

namespace rf {
namespace {

auto uses_backwards(Workspace& workspace, const ElementFile& elements) {
  return [&](auto visit) {
    BackwardReader reader(workspace, elements);
    for (Record element; reader.next(element);) {
      for (std::size_t at = element.size() - 1; at != 0; --at) visit(element[at]);
    }
  };
}

template <class Uses>
Spool mark_first_meetings(Workspace& workspace, Uses uses, Word node_count, std::size_t memory) {
  BitWriter marks(workspace);
  FirstMeetings meetings(workspace, node_count, memory, uses);
  uses([&](Word node) { marks.push(meetings.is_first(node)); });
  return marks.finish();
}

}  // namespace

Lifetimes::Lifetimes(Workspace& workspace, const ElementFile& elements, Word node_count, std::size_t memory,
                     Spool last_uses)
    : last_uses_(workspace, !last_uses.empty()
                                ? std::move(last_uses)
                                : mark_first_meetings(workspace, uses_backwards(workspace, elements),
                                                      node_count, memory)),
      first_uses_(workspace, node_count, memory, uses_forwards(workspace, elements)) {}

Spool mark_first_uses(Workspace& workspace, const ElementFile& elements, Word node_count) {
  return mark_first_meetings(workspace, uses_forwards(workspace, elements), node_count, workspace.spare(3));
}

}  // namespace rf
