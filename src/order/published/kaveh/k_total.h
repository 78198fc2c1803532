#pragma once

#include "order/order.h"

namespace rf {

// Kaveh 7.13: the rows and the columns of a rectangular matrix. Rows are the problem's nodes (his cutsets or
// cycles), and columns its elements (his members). The node key lists every row.
//
// Both algorithms call for a nodal ordering without naming one. Here it is Cuthill and McKee's.

// Algorithm A: order the K-total graph, and take rows and columns in the sequence of their vertices. A row
// and a column are adjacent if they have an entry, two rows if they share a column, and two columns if they
// share a row.
Status order_k_total(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                     Ordering& ordering);

// Records of a line, which is a row or a column, and an index along it.
using LineEntries = SpoolOf<struct LineAndIndex>;

// A record for each of `count` lines: its number, then its indices. `noun` is "row" or "column".
ElementFile gather_lines(Workspace& workspace, LineEntries pairs, Word count, std::string_view noun);

}  // namespace rf
