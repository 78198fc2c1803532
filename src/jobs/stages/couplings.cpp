#include "jobs/stages/couplings.h"

#include <algorithm>

#include "stream/keyed_table.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// For each node the position, from 1, of the first element that uses it; 0 if none does.
Spool entry_positions(Workspace& workspace, const ElementFile& elements, Word node_count) {
  Writer positions(workspace);
  BackwardReader reader(workspace, elements);
  KeyedTable<KeepLast> entry(workspace, node_count, workspace.spare());
  Word position = low_word(elements.records());
  for (Record element; reader.next(element); --position) {
    for (const Word node : element_nodes(element)) entry.request(node, position);
  }
  entry.drain([&](Word /*node*/, Word found) { positions.push(found); });
  return positions.finish();
}

// The couplings in order, each behind the number of elements that go before it.
Spool scheduled_couplings(Workspace& workspace, const Mesh& mesh, const ElementFile& elements) {
  Reader entries(workspace, with_nodes_renamed(workspace, mesh.couplings,
                                               entry_positions(workspace, elements, mesh.node_count())));
  Reader couplings(workspace, mesh.couplings);
  Sorter sorter(workspace, workspace.spare());
  for (Record coupling, positions; couplings.next(coupling) && entries.next(positions);) {
    Word latest = 0;
    for (const Word position : element_nodes(positions)) latest = std::max(latest, position);
    sorter.put(latest, coupling);
  }
  return sorter.to_spool();
}

}  // namespace

ElementFile concatenated(Workspace& workspace, const ElementFile& elements, const ElementFile& couplings) {
  Writer all(workspace);
  Record record;
  for (Reader reader(workspace, elements); reader.next(record);) all.put(record);
  Word index = low_word(elements.records());
  for (Reader reader(workspace, couplings); reader.next(record);) all.put(index++, element_nodes(record));
  return all.finish();
}

ElementFile with_couplings_placed(Workspace& workspace, const Mesh& mesh, const ElementFile& elements) {
  Reader schedule(workspace, scheduled_couplings(workspace, mesh, elements));
  Reader reader(workspace, elements);
  Writer all(workspace);
  Record element;
  Word assembled = 0;
  for (Record due; schedule.next(due);) {
    for (; assembled < due[0] && reader.next(element); ++assembled) all.put(element);
    all.put(due.subspan(1));
  }
  while (reader.next(element)) all.put(element);
  return all.finish();
}

ElementFile without_couplings(Workspace& workspace, const ElementFile& records, Word cell_count) {
  Writer elements(workspace);
  Reader reader(workspace, records);
  for (Record record; reader.next(record);) {
    if (element_index(record) < cell_count) elements.put(record);
  }
  return elements.finish();
}

}  // namespace rf
