#pragma once

#include "order/order.h"

namespace rf {

// A connected group of elements, as a view of its record.
struct Block {
  explicit Block(Record record)
      : members(record.subspan(1, record[0])), links(record.subspan(1 + record[0])) {}

  // Element indices, the lowest first.
  Words members;
  // Pairs of a node on the block's boundary and another block that holds it. The links of one node form a
  // ring through all its blocks, so that they number no more than the blocks themselves.
  Words links;
};

// Cuts the mesh into blocks of about `wanted_size` elements, by connectivity alone. Blocks are numbered
// from 0 in the order of their lowest elements, and the result has a record for each.
//
// Groups start as single elements and grow in rounds of one sort each: every group picks the node with the
// least hash on its boundary, and groups with the same pick merge.
Spool find_blocks(Workspace& workspace, const Problem& problem, Word wanted_size);

}  // namespace rf
