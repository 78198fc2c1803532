#pragma once

#include <cstdint>

#include "api/pushed_rows.h"
#include "mesh/mesh.h"

namespace rf::api {

// The pattern of the caller's matrix, checked and kept in scratch. Its columns are the nodes. A bad argument
// is thrown as a Failure, and other failures go to the workspace.
class PushedMatrix {
 public:
  PushedMatrix(Workspace& workspace, CallersNodes columns)
      : workspace_(workspace), columns_(columns), entry_writer_(workspace) {}

  void add_entries(std::int32_t count, const std::int32_t* rows, const std::int32_t* columns);
  void add_rows(std::int32_t count, const std::int32_t* starts, const std::int32_t* columns);
  // Whether either has been called, even with a count of 0.
  [[nodiscard]] bool is_declared() const { return is_declared_; }

  // Ends the adding, and makes each entry off the diagonal an element of `mesh`, as a file's scan does.
  void take_entries(Mesh& mesh);

 private:
  void add_entry(Word row, Word column);

  Workspace& workspace_;
  CallersNodes columns_;
  bool is_declared_ = false;
  // How many rows `add_rows` has been given.
  Word compressed_rows_ = 0;
  // The hashes of the entries below the diagonal, less those of the mirror images of the entries above it.
  std::uint64_t asymmetry_ = 0;
  // Bare words: the index of each entry's row, and then that of its column.
  Writer entry_writer_;
};

}  // namespace rf::api
