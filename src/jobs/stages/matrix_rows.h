#pragma once

#include <cstdint>

#include "jobs/stages/open_mesh.h"
#include "order/order.h"

namespace rf {

// Makes a mesh of a matrix under MatrixView::rows: an element for each row, whose nodes are its columns. That
// mesh assembles to the pattern of A'A.
//
// One dense row would fill A'A, and then no order would be better than another. So dense rows become elements
// without nodes, and Omissions::dense_rows counts them.
class MatrixRows {
 public:
  // The entries are the mentions of a mesh under IdRules::is_rectangular, and otherwise the nodes of its
  // element records. The rows stand in place of those records until `restore_records`.
  MatrixRows(Workspace& workspace, OpenMesh& open);

  // For a square matrix: the columns that have one entry, then those that have one once the rows of those are
  // gone, and so on. Eliminating them first makes no fill, whatever the rule for pivots.
  [[nodiscard]] Spool singleton_columns() const;

  // A frontal solver cannot eliminate a column until it has all its rows. So this moves each dense row to
  // just before the first of `ordered` that would otherwise be the last of one of its columns.
  [[nodiscard]] ElementFile with_dense_rows_placed(ElementFile ordered) const;

  // Gives the dense rows their nodes, for the prefront. Fails if one has more than an element may.
  Status include_dense_rows();
  // Puts back the records that the mesh came with, which `write_mesh` needs.
  void restore_records();

 private:
  enum class DenseRows : std::uint8_t { left_out, kept };

  void gather_rows(DenseRows dense_rows);

  Workspace& workspace_;
  OpenMesh& open_;
  Mesh& mesh_;
  ElementFile own_records_;
  // A row and a column, as bare words, for each entry of the dense rows.
  Spool dense_entries_;
};

}  // namespace rf
