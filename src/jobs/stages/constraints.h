#pragma once

#include <cstdint>

#include "mesh/mesh.h"

// A constraint is a row without a diagonal, as a Lagrange multiplier or a pressure has. It gets a pivot only
// from the elimination of the rows that it constrains.
namespace rf {

enum class ConstraintPlace : std::uint8_t { anywhere, after };

// The indices below `row_count` that `diagonal` does not list.
Spool rows_without_diagonal(Workspace& workspace, const Spool& diagonal, Word row_count);

// Which rows each constraint must follow. Rows with a diagonal have the level 0. A constraint's level is one
// more than the least among its neighbours, and it follows all those of that least level. So a multiplier for
// the mean pressure follows the pressures, as they follow the velocities.
class Constraints {
 public:
  // The elements of `matrix` are its entries. `rows` lists the indices of the constraints, in any order.
  Constraints(Workspace& workspace, const Mesh& matrix, const Spool& rows);

  // The constraints that no short chain of others joins to a row with a diagonal. They are never moved.
  [[nodiscard]] Word loose_count() const { return loose_count_; }

  // Delays each constraint that comes too early in `node_key`, which lists every node, until right after the
  // last row that it must follow. All else keeps its order.
  [[nodiscard]] Permutation delay_in(const Permutation& node_key) const;

 private:
  bool add_level(const ElementFile& records, Writer& links);

  Workspace& workspace_;
  Word node_count_;
  Word loose_count_ = 0;
  Word level_count_ = 0;
  // A word for each node.
  Spool levels_;
  // Records of a level, a constraint of that level, and a row that it must follow. The levels ascend.
  Spool links_;
};

}  // namespace rf
