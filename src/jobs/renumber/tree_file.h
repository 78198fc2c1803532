#pragma once

#include <string_view>

#include "formats/files.h"
#include "order/order.h"

namespace rf {

// A record for each row of the ordering's separator tree: its depth, its nodes, and the cells that follow
// them. The ordering's records from `cell_count` on are couplings.
using TreeRows = SpoolOf<struct RowsOfTreeFile>;
TreeRows tree_rows(Workspace& workspace, const Ordering& ordering, Word node_count, Word cell_count);

// A tree that is one leaf.
TreeRows single_leaf(Workspace& workspace, Word node_count, Word cell_count);

// Writes the file that docs/fill.md describes. The ids are the new ones of the first node and the first cell
// in the tree.
Status write_tree(Workspace& workspace, Files& files, std::string_view path, const TreeRows& rows,
                  std::uint64_t first_node, std::uint64_t first_cell);

}  // namespace rf
