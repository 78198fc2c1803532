#pragma once

#include <cstdint>

#include "api/pushed_rows.h"
#include "formats/engine/scan.h"
#include "jobs/stages/constraints.h"

namespace rf::api {

// The pattern of the caller's matrix, checked and kept in scratch. Its columns are the nodes. A bad argument
// is thrown as a Failure, and other failures go to the workspace.
class PushedMatrix {
 public:
  PushedMatrix(Workspace& workspace, CallersNodes columns)
      : workspace_(workspace), columns_(columns), entry_writer_(workspace) {}

  void add_entries(MatrixView view, std::int32_t count, const std::int32_t* rows,
                   const std::int32_t* columns);
  void add_rows(MatrixView view, std::int32_t count, const std::int32_t* starts, const std::int32_t* columns);
  // Whether either has been called, even with a count of 0.
  [[nodiscard]] bool is_declared() const { return is_declared_; }

  // Either ends the adding. This makes each entry off the diagonal an element, as a file's scan does.
  void take_as_symmetric(ScannedFile& scanned, ConstraintPlace constraints);
  // Gives the entries as records that MatrixRows gathers into rows.
  void take_as_rows(Mesh& mesh);

 private:
  [[nodiscard]] CallersNodes possible_rows(MatrixView view) const;
  void add_entry(Word row, Word column);

  Workspace& workspace_;
  CallersNodes columns_;
  bool is_declared_ = false;
  // How many rows `add_rows` has been given.
  Word compressed_rows_ = 0;
  // One more than the last row that has an entry.
  Word rows_reached_ = 0;
  // The hashes of the entries below the diagonal, less those of the mirror images of the entries above it.
  std::uint64_t asymmetry_ = 0;
  // A record for each entry, with the index of its row and that of its column.
  Writer entry_writer_;
};

}  // namespace rf::api
