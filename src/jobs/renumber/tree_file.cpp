#include "jobs/renumber/tree_file.h"

#include <algorithm>

#include "formats/engine/file_sink.h"
#include "mesh/mesh.h"
#include "stream/permutation.h"

namespace rf {
namespace {

enum TreeField : std::uint8_t { kDepth, kNodes, kCells };

// From the last row to the first, the number of each one's parent: the nearest later row that is less deep.
Spool parents_backwards(Workspace& workspace, const TreeRows& rows) {
  Writer parents(workspace);
  BackwardReader reader(workspace, rows);
  Buffer<Word> latest_at_depth;
  Word number = low_word(rows.records());
  for (Record row; reader.next(row) && latest_at_depth.grow(workspace, row[kDepth] + 1, "the tree");
       --number) {
    parents.push(row[kDepth] != 0 ? latest_at_depth[row[kDepth] - 1] : 0);
    latest_at_depth[row[kDepth]] = number;
  }
  return parents.finish();
}

}  // namespace

TreeRows tree_rows(Workspace& workspace, const Ordering& ordering, Word node_count, Word cell_count) {
  Reader elements(workspace, with_nodes_renamed(workspace, ordering.elements,
                                                places_in(workspace, ordering.node_key, node_count)));
  Reader tree(workspace, ordering.separator_tree);
  Writer rows(workspace);
  Record element;
  bool more = elements.next(element);
  Word end = 0;
  for (Record row; tree.next(row);) {
    end += row[kNodes];
    Word cells = 0;
    // Elements without nodes come last, and belong to no row of the tree.
    for (; more && element.size() > 1 && std::ranges::min(element_nodes(element)) < end;
         more = elements.next(element))
      cells += element_index(element) < cell_count ? 1U : 0U;
    rows.put(row, cells);
  }
  return rows.finish();
}

TreeRows single_leaf(Workspace& workspace, Word node_count, Word cell_count) {
  Writer rows(workspace);
  rows.put(Word{0}, node_count, cell_count);
  return rows.finish();
}

Status write_tree(Workspace& workspace, Files& files, std::string_view path, const TreeRows& rows,
                  std::uint64_t first_node, std::uint64_t first_cell) {
  Reader parents(workspace, reversed_words(workspace, parents_backwards(workspace, rows)));
  Reader reader(workspace, rows);
  return write_file(workspace, files, path, [&](Output& output) {
    output.write("refront-tree 1\n# number parent first_node nodes first_element elements\n");
    std::uint64_t number = 0;
    for (Record row; reader.next(row); first_node += row[kNodes], first_cell += row[kCells]) {
      for (const std::uint64_t field :
           {++number, std::uint64_t{parents.pop()}, first_node, std::uint64_t{row[kNodes]}, first_cell}) {
        output.write_number(field);
        output.write(" ");
      }
      output.write_number(row[kCells]);
      output.write("\n");
    }
  });
}

}  // namespace rf
