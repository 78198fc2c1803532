#include "formats/conversion/unused_nodes.h"

#include <cstdint>

#include "formats/conversion/writing.h"
#include "stream/keyed_table.h"

namespace rf {

UnusedNodes find_nodes_without_cell(Workspace& workspace, MeshSource& mesh) {
  KeyedTable<CountRequests<std::uint8_t>> uses(workspace, low_word(mesh.node_count()), workspace.spare() / 2);
  for (const SourceElement& element : elements_in(mesh)) {
    if (rank_of(shape_to_write(element, 2)) < 2) continue;
    for (const NodeId node : element.nodes) uses.request(low_word(raw(node) - 1));
  }
  UnusedNodes unused;
  uses.drain([&](Word index, Word count) {
    if (count == 0 && unused.count++ == 0) unused.first = index + 1;
  });
  return unused;
}

}  // namespace rf
